#pragma once

#include "display/layout.hpp"
#include "display/view.hpp"

namespace hw {

/// What each of layout.screens() sees, with the head at `pose` and the room's forward axis along its gaze. All have the
/// pixelAngle of the finest, so that their detail agrees. `scale` multiplies each screen's pixels, each way.
std::vector<View> screenViews(const Layout& layout, const Pose& pose, double scale = 1);

/// The index in layout.screens() of the one straight ahead of the head, or else of the one nearest to that.
std::size_t frontScreen(const Layout& layout);

}  // namespace hw
