#pragma once

#include "ground/terrain.hpp"
#include "solver/basin.hpp"

namespace hw {

/// Gives each of the basin's cells the mean of the terrain in it. A bank that is too narrow for those means becomes a
/// crest between the cells, so that it still holds water back.
void layTerrain(const Terrain& terrain, Basin& basin);

}  // namespace hw
