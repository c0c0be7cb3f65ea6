#pragma once

#include "scene/scene.hpp"
#include "state/frame_state.hpp"
#include "ui/pen.hpp"

namespace hw {

/// A card for each layer that needs one, under `title` and as wide. Those that would pass `bottom` start another
/// column. Returns what they cover.
Box2 drawLegends(const Pen& pen, const Scene& scene, const FrameState& state, const Box2& title, double bottom);

}  // namespace hw
