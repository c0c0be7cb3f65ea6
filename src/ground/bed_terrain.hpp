#pragma once

#include <memory>

#include "flood/flood.hpp"
#include "ground/terrain.hpp"

namespace hw {

/// Sets the heights that are NaN, where the mesh has a bed.
void fillFromBed(const IndexedMesh& mesh, const SampleGrid& grid, std::vector<float>& heights);

/// The model's own bed, as the ground.
std::shared_ptr<const Terrain> bedTerrain(std::shared_ptr<const Flood> flood);
/// Whether bedTerrain() made it, of that flood.
bool isBedOf(const Terrain& terrain, const Flood& flood);

inline constexpr double flatSeaToleranceM = 0.01;

/// `terrain`, with the model's bed wherever it has no data, and wherever it is at the height `flatSea` over a lower
/// bed.
std::shared_ptr<const Terrain> terrainOverBed(std::shared_ptr<const Terrain> terrain,
                                              std::shared_ptr<const Flood> flood, std::optional<double> flatSea = {});

}  // namespace hw
