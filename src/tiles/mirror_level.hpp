#pragma once

#include "flood/flood.hpp"
#include "tiles/detail.hpp"

namespace hw {

/// The level of the water nearest the eye, which reflections are mirrored in. It depends on where the eye is and not on
/// which way it looks. Nothing until a worker has found it, or if all is dry.
std::optional<double> selectMirrorLevel(TileStore& store, const Flood& flood, const Sight& sight,
                                        const StepPair& steps);

}  // namespace hw
