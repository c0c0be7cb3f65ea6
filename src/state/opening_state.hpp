#pragma once

#include "scene/scene.hpp"
#include "state/frame_state.hpp"

namespace hw {

/// The scene's own opening view and time, where it has them. Otherwise the view is oblique, and frames the places,
/// the built-up area or the whole scene; and the time is the middle step, since models start from rest or dry.
/// It reads no step. `aspect` is the picture's width over its height.
FrameState openingState(const Scene& scene, double aspect, double verticalFovRadians);

/// The nearest pose with that heading and pitch that looks at the centre of `box` and sees all of it.
Pose framing(const Box3& box, double heading, double pitch, double aspect, double verticalFovRadians);

}  // namespace hw
