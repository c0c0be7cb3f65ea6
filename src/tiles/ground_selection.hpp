#pragma once

#include "tiles/detail.hpp"
#include "tiles/terrain_tile.hpp"

namespace hw {

template <class T>
struct Chosen {
    TileKey key;
    std::shared_ptr<const T> tile;
};

/// A page of the ground's colours, with alpha premultiplied. It is empty if it would be clear all over.
struct ColourTile : Tile {
    std::vector<Rgba> colours;

    std::size_t bytes() const override { return bytesOf(colours); }
};

struct GroundSelection {
    std::vector<std::shared_ptr<const TerrainTile>> meshes;  ///< nearest first
    /// The pages that shaders may look up, each after its parent.
    std::vector<Chosen<TerrainTile>> heights;
    std::vector<Chosen<ColourTile>> colours;
    glm::vec2 heightRange;  ///< of all the ground, in sight or not
};

struct GroundLayers {
    bool imagery = true;
    bool buildings = true;
};

/// Chooses the ground for a sight. `waterTop` is the highest water: the ground under all that is in sight is needed
/// too. The scene must outlive the store, here and wherever tiles are chosen.
GroundSelection selectGround(TileStore& store, const Scene& scene, const TileGrid& grid, const Sight& sight,
                             GroundLayers layers, double waterTop);

}  // namespace hw
