#pragma once

#include "tiles/water_selection.hpp"

namespace hw {

struct FoamTile : Tile {
    std::vector<std::array<std::uint8_t, 2>> cells;  ///< at both steps, row by row from the south-west

    std::size_t bytes() const override { return bytesOf(cells); }
};

/// Tile (i, j) of a level starts that many tiles from the origin of the scene's coordinates.
struct ChosenFoam {
    int level = 0;
    glm::ivec2 index;
    std::size_t step = 0;                  ///< the first of its two
    std::shared_ptr<const FoamTile> tile;  ///< null until it has been made
};

/// How many levels of foam are drawn. At low quality it is only near the eye.
inline int foamLevelsAt(int fineness) {
    return fineness == 0 ? 1 : FOAM_LEVELS;
}

std::vector<ChosenFoam> selectFoam(TileStore& store, const Scene& scene, const Sight& sight, const StepPair& steps,
                                   const WaterSelection& water, int levels, bool walls);

}  // namespace hw
