#pragma once

#include <algorithm>
#include <cmath>
#include <functional>

#include "solver/solver.hpp"

namespace hw {

/// A basin from formulas, with its corner at zero.
struct MadeBasin {
    using Formula = std::function<double(glm::dvec2)>;

    MadeBasin(int columns, int rows, double cellM, const Formula& bed, const Formula& level, float manning = 0) {
        basin.grid = {glm::dvec2(cellM / 2), cellM, columns, rows};
        for (std::size_t cell = 0; cell < basin.grid.count(); ++cell) {
            basin.bed.push_back(static_cast<float>(bed(centre(cell))));
            water.depth.push_back(static_cast<float>(std::fmax(level(centre(cell)) - basin.bed.back(), 0.0)));
        }
        basin.manning.assign(basin.bed.size(), manning);
        water.flow.resize(basin.bed.size());
    }

    glm::dvec2 centre(std::size_t cell) const {
        const auto index = static_cast<int>(cell);
        return basin.grid.point(index % basin.grid.columns, index / basin.grid.columns);
    }

    Basin basin;
    BasinWater water;
};

inline double roughGround(glm::dvec2 p) {
    return std::sin(0.21 * p.x) * std::cos(0.13 * p.y) + 0.4 * std::sin(12.9898 * p.x + 78.233 * p.y * p.x);
}

}  // namespace hw
