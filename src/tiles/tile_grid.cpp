#include "tiles/tile_grid.hpp"

#include <algorithm>

namespace hw {

TileGrid TileGrid::covering(const Box2& bounds, const Terrain::Lattice& lattice) {
    TileGrid grid{lattice.anchor + glm::floor((bounds.min - lattice.anchor) / lattice.spacing) * lattice.spacing,
                  lattice.spacing};
    const glm::dvec2 reach = bounds.max - grid.origin;
    while (grid.rootSide < std::max(reach.x, reach.y)) grid.rootSide *= 2;
    return grid;
}

}  // namespace hw
