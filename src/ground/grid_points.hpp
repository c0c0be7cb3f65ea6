#pragma once

#include <vector>

#include "ground/mosaic.hpp"

namespace hw {

/// The grid's points, row by row. Two tiles reach a point that they share by different sums, so it is rounded to
/// 2^-20 of `unit` from `anchor`: then they get the same bits.
inline std::vector<glm::dvec2> gridPoints(const SampleGrid& grid, glm::dvec2 anchor, double unit) {
    const auto along = [&](int axis, int count) {
        std::vector<double> coordinates(count);
        for (int i = 0; i < count; ++i) {
            const double steps = (grid.origin[axis] + i * grid.spacing - anchor[axis]) / unit;
            coordinates[i] = anchor[axis] + Mosaic::roundFinely(glm::dvec2(steps)).x * unit;
        }
        return coordinates;
    };
    const std::vector<double> xs = along(0, grid.columns);
    std::vector<glm::dvec2> points;
    points.reserve(grid.count());
    for (const double y : along(1, grid.rows)) {
        for (const double x : xs) points.emplace_back(x, y);
    }
    return points;
}

}  // namespace hw
