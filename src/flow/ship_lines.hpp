#pragma once

#include "flow/strokes.hpp"

namespace hw {

/// What is drawn on the water for ships: their trails, the rings of warnings, and the route.
StrokeGroups shipLinesOf(const Scene& scene, const FrameState& state, const View& view);

}  // namespace hw
