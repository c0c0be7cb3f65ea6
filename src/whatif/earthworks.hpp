#pragma once

#include "city/model.hpp"
#include "formats/run/polygons.hpp"
#include "ground/terrain.hpp"
#include "scene/changes.hpp"
#include "solver/basin.hpp"
#include "state/what_if.hpp"

namespace hw {

/// Raises a crest on every face between two cells whose centres a barrier parts. So it has no gap, however it runs.
/// Then cuts the breaches, through barriers too. The basin must have its crests.
void build(const Changes& changes, Basin& basin);

/// The grid's cells, with the corners along each barrier moved onto it, so that water is drawn up to it and no further.
Polygons cellsAlong(const SampleGrid& grid, std::span<const Barrier> barriers);

/// The ground with the breaches cut, as they are for cells of that size.
std::shared_ptr<const Terrain> breached(std::shared_ptr<const Terrain> terrain, std::vector<Breach> breaches,
                                        double cellM);

/// What is left of the barriers beside the breaches, within the grid.
std::vector<Rampart> rampartsOf(const Changes& changes, const SampleGrid& grid, const Terrain& terrain);
Model modelOf(std::span<const Rampart> ramparts, double widthM, glm::dvec2 origin);

}  // namespace hw
