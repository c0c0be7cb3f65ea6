#pragma once

#include "scene/scene.hpp"
#include "tiles/detail.hpp"
#include "tiles/roof_colours.hpp"
#include "tiles/tile_grid.hpp"

namespace hw {

struct BuildingTile : Tile, BuildingMesh {
    explicit BuildingTile(BuildingMesh mesh) : BuildingMesh(std::move(mesh)) {}

    std::size_t bytes() const override { return bytesOf(vertices) + bytesOf(indices); }
};

/// The buildings in sight, nearest first. With `towardSun`, also those whose shadows or reflections may be.
/// `roofs` may be null, and must outlive the store. With `within`, only those whose centres lie there.
std::vector<std::shared_ptr<const BuildingTile>> selectBuildings(TileStore& store, const Buildings& buildings,
                                                                 const TileGrid& grid, const Sight& sight,
                                                                 const std::optional<glm::dvec3>& towardSun,
                                                                 const RoofColours* roofs,
                                                                 const std::optional<Box2>& within = {});

}  // namespace hw
