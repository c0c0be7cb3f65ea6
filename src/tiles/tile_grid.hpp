#pragma once

#include "ground/terrain.hpp"
#include "page_rules.h"
#include "tiles/tile_store.hpp"

namespace hw {

/// The quadtree of squares that terrain, imagery and buildings are cut into. At one of its levels, the samples of a
/// page fall on the terrain's own points.
struct TileGrid {
    glm::dvec2 origin;
    double rootSide = 1;

    static TileGrid covering(const Box2& bounds, const Terrain::Lattice& lattice);

    double side(int level) const { return rootSide / static_cast<double>(std::uint64_t{1} << level); }
    /// The spacing of a page's samples.
    double spacing(int level) const { return side(level) / PAGE_CELLS; }
    Box2 square(const TileKey& key) const {
        return {origin + glm::dvec2(key.index) * side(key.level), origin + glm::dvec2(key.index + 1) * side(key.level)};
    }
    SampleGrid page(const TileKey& key) const {
        return {square(key).min, spacing(key.level), PAGE_CELLS + 1, PAGE_CELLS + 1};
    }
};

}  // namespace hw
