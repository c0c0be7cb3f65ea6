#pragma once

#include <array>

#include "scene/scene.hpp"
#include "tiles/tile_grid.hpp"

namespace hw {

/// One square of the ground: triangles to draw, and a page of the heights that the water is cut against.
struct TerrainTile : Tile {
    glm::dvec3 origin;
    Box3 bounds;                      ///< empty if there is no ground here
    std::vector<glm::vec3> vertices;  ///< from `origin`
    std::vector<std::uint32_t> indices;
    std::uint32_t firstSkirt = 0;  ///< the indices from here on are walls that hang from the edges
    double errorM = 0;             ///< how far the triangles may be from the heights

    /// Both are empty if the parent's page already holds all that the terrain knows.
    std::vector<float> heights;
    std::vector<std::array<std::int8_t, 2>> normals;  ///< x and y, times 127
    bool hasFinerData = false;

    std::size_t bytes() const override {
        return bytesOf(vertices) + bytesOf(indices) + bytesOf(heights) + bytesOf(normals);
    }
};

TerrainTile makeTerrainTile(const Scene& scene, const TileGrid& grid, const TileKey& key);

}  // namespace hw
