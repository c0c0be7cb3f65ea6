#include "impact/value_map.hpp"

#include <algorithm>
#include <cmath>

namespace hw {

ValueMap::ValueMap(const Box2& area, int longestSide) {
    const double spacing = std::max({area.size().x, area.size().y, 1e-6}) / longestSide;
    const glm::ivec2 cells(glm::clamp(glm::ceil(area.size() / spacing), 1.0, 1.0 * longestSide));
    grid = {area.min + spacing / 2, spacing, cells.x, cells.y};
    values.assign(grid.count(), NAN);
}

float ValueMap::at(glm::dvec2 point) const {
    const glm::dvec2 cell = glm::round((point - grid.origin) / grid.spacing);
    if (!(cell.x >= 0 && cell.y >= 0 && cell.x < grid.columns && cell.y < grid.rows)) return NAN;
    return values[static_cast<std::size_t>(cell.y * grid.columns + cell.x)];
}

void ValueMap::fill(const Polygon& outline, glm::dvec2 origin, float value) {
    const auto firstFrom = [](double at, int count) {
        return static_cast<int>(std::clamp(std::ceil(at), 0.0, 1.0 * count));
    };
    std::vector<std::pair<int, double>> crossings;
    outline.forEachEdge([&](std::uint32_t from, std::uint32_t to) {
        const glm::dvec2 a = (outline.points[from] + origin - grid.origin) / grid.spacing;
        const glm::dvec2 b = (outline.points[to] + origin - grid.origin) / grid.spacing;
        for (int row = firstFrom(std::min(a.y, b.y), grid.rows); row < firstFrom(std::max(a.y, b.y), grid.rows); ++row)
            crossings.emplace_back(row, a.x + (row - a.y) * (b.x - a.x) / (b.y - a.y));
    });
    std::ranges::sort(crossings);
    for (std::size_t i = 0; i + 1 < crossings.size(); i += 2) {
        const auto row = values.begin() + std::ptrdiff_t{crossings[i].first} * grid.columns;
        std::fill(row + firstFrom(crossings[i].second, grid.columns),
                  row + firstFrom(crossings[i + 1].second, grid.columns), value);
    }
}

}  // namespace hw
