#pragma once

#include "flood/surface_mesh.hpp"
#include "flood/waves.hpp"
#include "scene/scene.hpp"
#include "tiles/detail.hpp"

namespace hw {

struct WaterTile : Tile, SurfaceMesh {
    explicit WaterTile(SurfaceMesh mesh) : SurfaceMesh(std::move(mesh)) {}

    std::size_t bytes() const override { return bytesOf(vertices) + bytesOf(indices); }
};

/// The range of a pair of steps' levels. That it is in the store says that the steps have been read.
struct StepsTile : Tile {
    double lowest = 0;
    double highest = 0;

    std::size_t bytes() const override { return 0; }
};

struct WaterSelection {
    std::vector<std::shared_ptr<const WaterTile>> tiles;
    double top = -std::numeric_limits<double>::infinity();    ///< no water is higher, anywhere
    double bottom = std::numeric_limits<double>::infinity();  ///< nor lower
    bool complete = false;                                    ///< none is missing, and none stands in for another
};

WaterSelection selectWater(TileStore& store, const Scene& scene, const Sight& sight, const StepPair& steps);

}  // namespace hw
