#pragma once

#include <memory>

#include "flood/flood.hpp"
#include "ground/terrain.hpp"

namespace hw {

/// The model's own bed, as the ground.
std::shared_ptr<const Terrain> bedTerrain(std::shared_ptr<const Flood> flood);

/// `terrain`, with the model's bed wherever it has no data.
std::shared_ptr<const Terrain> terrainOverBed(std::shared_ptr<const Terrain> terrain,
                                              std::shared_ptr<const Flood> flood);

}  // namespace hw
