#pragma once

#include "scene/scene.hpp"

namespace hw {

/// The share of each cell that foam covers, from 0 to 255. It rises where the flow shears and where moving water meets
/// a wall, and trails downstream: each cell looks for sources upstream, so nothing is carried over from another time.
/// A cell's value depends only on where it is, so grids with one lattice agree. `buildings` may be null.
std::vector<std::uint8_t> foamOn(const SampleGrid& cells, const FloodMoment& water, const Buildings* buildings);

}  // namespace hw
