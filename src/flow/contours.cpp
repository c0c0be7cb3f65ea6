#include "flow/contours.hpp"

#include <tbb/parallel_for.h>

#include <algorithm>
#include <cmath>
#include <map>
#include <utility>

namespace hw {
namespace {

/// Corners run anticlockwise, and values are in intervals.
void crossCell(const std::array<glm::dvec3, 4>& corners, const std::array<double, 4>& values,
               std::vector<ContourPiece>& pieces) {
    constexpr double mostInCell = 3;
    const auto range = std::ranges::minmax(values);
    std::int64_t every = 1, next = 5;
    while ((range.max - range.min) / static_cast<double>(every) > mostInCell) every = std::exchange(next, 10 * every);
    const double room = std::clamp((mostInCell - (range.max - range.min) / static_cast<double>(every)) / 1.5, 0.0, 1.0);
    const std::int64_t first = (std::llround(std::floor(range.min / static_cast<double>(every))) + 1) * every;
    for (std::int64_t number = first; static_cast<double>(number) <= range.max; number += every) {
        const auto value = static_cast<double>(number);
        std::array<glm::dvec3, 4> crossings;
        int count = 0;
        for (int side = 0; side < 4; ++side) {
            const double from = values[side], to = values[(side + 1) % 4];
            if ((from >= value) != (to >= value))
                crossings[count++] = glm::mix(corners[side], corners[(side + 1) % 4], (value - from) / (to - from));
        }
        // At a saddle, the mean of the corners says which pair is joined.
        const bool isTurned =
            count == 4 && (values[0] + values[1] + values[2] + values[3] >= 4 * value) != (values[0] >= value);
        if (isTurned) std::swap(crossings[1], crossings[3]);
        for (int end = 0; end < count; end += 2)
            pieces.push_back(
                {crossings[end], crossings[end + 1], number, number % next == 0 ? 1 : static_cast<float>(room)});
    }
}

/// In each block of the ground, the piece nearest to its middle that has room.
void chooseLabels(std::span<ContourPiece> pieces, double blockM) {
    std::map<std::pair<double, double>, std::pair<double, ContourPiece*>> best;
    for (ContourPiece& piece : pieces) {
        const glm::dvec2 at = glm::dvec2(piece.from) / blockM, block = glm::floor(at);
        const double distance = glm::distance(at, block + 0.5);
        if (distance > 0.36 || piece.room < 1) continue;
        auto& chosen = best[{block.x, block.y}];
        if (chosen.second == nullptr || distance < chosen.first) chosen = {distance, &piece};
    }
    for (const auto& each : best) each.second.second->isLabelled = true;
}

}  // namespace

std::vector<ContourPiece> contoursOn(const SampleGrid& grid, std::span<const float> values,
                                     std::span<const float> heights, double interval) {
    std::vector<ContourPiece> pieces;
    for (int row = 0; row + 1 < grid.rows; ++row) {
        for (int column = 0; column + 1 < grid.columns; ++column) {
            std::array<glm::dvec3, 4> corners;
            std::array<double, 4> own{};
            for (int corner = 0; corner < 4; ++corner) {
                const int x = column + (corner == 1 || corner == 2 ? 1 : 0), y = row + corner / 2;
                const std::size_t index = static_cast<std::size_t>(y) * grid.columns + x;
                corners[corner] = {grid.point(x, y), heights[index]};
                own[corner] = values[index] / interval;
            }
            if (std::abs(own[0]) + std::abs(own[1]) + std::abs(own[2]) + std::abs(own[3]) < 1e12)
                crossCell(corners, own, pieces);
        }
    }
    return pieces;
}

std::vector<ContourPiece> traceContours(const RingWater& water, Quantity quantity, double interval) {
    std::vector<ContourPiece> all;
    for (std::size_t ring = 0; ring < water.rings().size(); ++ring) {
        const RingWater::Ground& ground = water.groundOf(ring);
        const SampleGrid& grid = ground.grid;
        std::vector<float> values(grid.count()), levels(grid.count());
        tbb::parallel_for(0, grid.rows, [&](int row) {
            RingWater::Near near;
            for (int column = 0; column < grid.columns; ++column) {
                const std::size_t index = static_cast<std::size_t>(row) * grid.columns + column;
                const FloodSample sample = water.moment().at(grid.point(column, row), near);
                levels[index] = values[index] = static_cast<float>(sample.level.value_or(NAN));
                if (quantity == Quantity::Depth) values[index] -= ground.heights[index];
                if (quantity == Quantity::Speed)
                    values[index] = sample.velocity ? static_cast<float>(glm::length(*sample.velocity)) : NAN;
            }
        });
        std::vector<ContourPiece> pieces = contoursOn(grid, values, levels, interval);
        std::erase_if(pieces, [&](const ContourPiece& piece) {
            return piece.room == 0 || (piece.number < 1 && quantity != Quantity::Level);
        });
        for (ContourPiece& piece : pieces) piece.level = water.rings()[ring].level;
        chooseLabels(pieces, 4 * water.rings()[ring].spacing());
        all.insert(all.end(), pieces.begin(), pieces.end());
    }
    return all;
}

}  // namespace hw
