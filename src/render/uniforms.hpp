#pragma once

#include "frame_uniforms.h"
#include "render/sunlight.hpp"
#include "tiles/scene_tiles.hpp"

namespace hw {

/// The size that lines and their labels are measured in. A finer screen draws them no smaller.
inline double radiansPerPoint(const View& view) {
    return std::max(view.pixelAngle, 0.001);
}

/// Whatever must stay exact far from the origin, or after a long time, is reduced here in doubles.
shader::FrameUniforms makeUniforms(const Scene& scene, const FrameState& state, const View& view, const TileGrid& grid,
                                   const Selection& tiles, const Sunlight& sunlight, int samplesEachWay);

/// For uniforms of `view`, adds the mirror at `level` that `reflection` is the view in.
void setMirror(shader::FrameUniforms& uniforms, const View& view, const View& reflection, double level);

}  // namespace hw
