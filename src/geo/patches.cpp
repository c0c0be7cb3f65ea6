#include "geo/patches.hpp"

#include <algorithm>

namespace hw {
namespace {

constexpr std::size_t nodes = 16;
// Where in a cell the fit is checked. A cubic through even nodes errs most near the ends.
const std::array<glm::dvec2, 3> checks = {{{0.13, 0.5}, {0.5, 0.87}, {0.87, 0.13}}};

/// Turns four values at 0, 1, 2 and 3 into divided differences.
void divide(glm::dvec2* values, std::size_t stride) {
    for (std::size_t order = 1; order < 4; ++order) {
        for (std::size_t i = 3; i >= order; --i) {
            values[i * stride] = (values[i * stride] - values[(i - 1) * stride]) / static_cast<double>(order);
        }
    }
}

inline glm::dvec2 cubic(const glm::dvec2* d, double t) {
    return d[0] + t * (d[1] + (t - 1) * (d[2] + (t - 2) * d[3]));
}

}  // namespace

glm::dvec2 Patches::Patch::at(glm::dvec2 fraction) const {
    const glm::dvec2 t = fraction * 3.0;
    const glm::dvec2* d = differences.data();
    const std::array rows = {cubic(d, t.x), cubic(d + 4, t.x), cubic(d + 8, t.x), cubic(d + 12, t.x)};
    return cubic(rows.data(), t.y);
}

Patches::Patches(Map exact, const Box2& area, glm::dvec2 cellSize, double tolerance)
    : exact_(std::move(exact)),
      cellsPerUnit_(1.0 / cellSize),
      first_(glm::floor(area.min * cellsPerUnit_)),
      count_(glm::floor(area.max * cellsPerUnit_) - first_ + 1.0) {
    std::vector<glm::dvec2> points;
    for (int row = 0; row < count_.y; ++row) {
        for (int column = 0; column < count_.x; ++column) {
            const glm::dvec2 cell = first_ + glm::dvec2(column, row);
            for (std::size_t i = 0; i < nodes; ++i)
                points.push_back((cell + glm::dvec2(i & 3, i >> 2) / 3.0) * cellSize);
            for (const glm::dvec2& check : checks) points.push_back((cell + check) * cellSize);
        }
    }
    exact_(points);
    for (const glm::dvec2* images = points.data(); images != points.data() + points.size();
         images += nodes + checks.size()) {
        Patch& patch = patches_.emplace_back();
        std::copy_n(images, nodes, patch.differences.begin());
        for (std::size_t i = 0; i < 4; ++i) divide(&patch.differences[4 * i], 1);
        for (std::size_t i = 0; i < 4; ++i) divide(&patch.differences[i], 4);
        patch.good = true;
        for (std::size_t i = 0; i < checks.size(); ++i) {
            patch.good = patch.good && glm::distance(patch.at(checks[i]), images[nodes + i]) <= tolerance;
        }
    }
}

void Patches::apply(std::span<glm::dvec2> points) const {
    std::vector<glm::dvec2*> places;
    std::vector<glm::dvec2> rest;
    for (glm::dvec2& point : points) {
        const glm::dvec2 scaled = point * cellsPerUnit_;
        const glm::dvec2 cell = glm::floor(scaled);
        const glm::dvec2 index = cell - first_;
        const bool inside = index.x >= 0 && index.y >= 0 && index.x < count_.x && index.y < count_.y;
        const Patch* patch = inside ? &patches_[static_cast<std::size_t>(index.y * count_.x + index.x)] : nullptr;
        if (patch != nullptr && patch->good) {
            point = patch->at(scaled - cell);
        } else {
            places.push_back(&point);
            rest.push_back(point);
        }
    }
    if (rest.empty()) return;
    exact_(rest);
    for (std::size_t i = 0; i < rest.size(); ++i) *places[i] = rest[i];
}

}  // namespace hw
