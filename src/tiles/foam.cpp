#include "tiles/foam.hpp"

#include <algorithm>
#include <cmath>

#include "city/store.hpp"
#include "impact/value_map.hpp"

namespace hw {
namespace {

/// Velocities are read at every fourth cell.
constexpr int stride = 4;

float ramp(float from, float to, float value) {
    return std::clamp((value - from) / (to - from), 0.0F, 1.0F);
}

/// `at` is in points of a grid with that many columns, and must lie within it.
template <class T>
T between(const std::vector<T>& values, int columns, glm::vec2 at) {
    const glm::ivec2 cell(at);
    const glm::vec2 f = at - glm::vec2(cell);
    const T* south = &values[static_cast<std::size_t>(cell.y) * columns + cell.x];
    return glm::mix(glm::mix(south[0], south[1], f.x), glm::mix(south[columns], south[columns + 1], f.x), f.y);
}

/// One in the cells where a building stands that rises out of the water, and zero elsewhere.
std::vector<float> wallsOn(const SampleGrid& grid, const Buildings& buildings, float levelM) {
    const Box2 area = grid.bounds().grown(grid.spacing / 2);
    ValueMap map(area, grid.columns);
    std::ranges::fill(map.values, 0.0F);
    const Buildings::Store& store = Buildings::Store::of(buildings);
    const Box2 wanted{area.min - store.origin, area.max - store.origin};
    Polygon outline;
    store.walk(
        [&](const StoredNode& node) { return node.min.z < levelM && node.box().overlaps(wanted); },
        [&](const StoredBuilding& building) {
            for (const StoredPart& part : store.partsOf(building)) {
                if (part.stacked || part.bottom > levelM || part.top < levelM || !building.box().overlaps(wanted))
                    continue;
                store.outlineOf(part, outline);
                map.fill(outline, store.origin + glm::dvec2(building.centre), 1);
            }
        });
    return std::move(map.values);
}

}  // namespace

std::vector<std::uint8_t> foamOn(const SampleGrid& cells, const FloodMoment& water, const Buildings* buildings) {
    constexpr int taps = 8;
    constexpr float trailSeconds = 30;
    const auto spacing = static_cast<float>(cells.spacing);
    const float longestTrail = std::max(24 / spacing, 4.0F);
    const int margin = (static_cast<int>(longestTrail) / stride + 2) * stride;
    const int side = cells.columns + 2 * margin, coarseSide = side / stride + 1;
    const SampleGrid grid{cells.point(-margin, -margin), cells.spacing, side, side};

    std::vector<glm::vec2> velocities(static_cast<std::size_t>(coarseSide) * coarseSide);
    std::optional<IndexedMesh::Location> near;
    double levelSum = 0, wet = 0;
    for (int index = 0; index < coarseSide * coarseSide; ++index) {
        const glm::dvec2 point = grid.point(index % coarseSide * stride, index / coarseSide * stride);
        const FloodSample sample = water.at(point, near);
        if (!sample.velocity) continue;
        velocities[index] = water.flood().toSceneAxes(*sample.velocity, point);
        levelSum += *sample.level;
        ++wet;
    }
    std::vector<std::uint8_t> foam(cells.count());
    if (wet == 0) return foam;

    const std::vector<float> walls = buildings != nullptr
                                         ? wallsOn(grid, *buildings, static_cast<float>(levelSum / wet))
                                         : std::vector<float>(grid.count());
    const auto velocityAt = [&](glm::vec2 cell) { return between(velocities, coarseSide, cell / float{stride}); };
    std::vector<float> sources(grid.count());
    for (int y = 2; y < side - 2; ++y) {
        for (int x = 2; x < side - 2; ++x) {
            const int index = y * side + x;
            const glm::vec2 at(x, y);
            const glm::vec2 alongX = velocityAt(at + glm::vec2(2, 0)) - velocityAt(at - glm::vec2(2, 0));
            const glm::vec2 alongY = velocityAt(at + glm::vec2(0, 2)) - velocityAt(at - glm::vec2(0, 2));
            // The rate of strain, which is zero in water that only turns.
            const float shear = glm::length(glm::vec2(alongX.x - alongY.y, alongX.y + alongY.x)) / (4 * spacing);
            const float speed = glm::length(velocityAt(at));
            const float beside = (walls[index - 1] + walls[index + 1] + walls[index - side] + walls[index + side]) / 2;
            // A wide cell is only partly at the wall.
            const float atWall = std::min(beside, 1.0F) * std::sqrt(ramp(0.01F, 0.6F, speed)) / std::sqrt(spacing);
            sources[index] = std::max(0.6F * ramp(0.004F, 0.06F, shear) * ramp(0.05F, 0.5F, speed), atWall);
        }
    }
    for (int index = 0; index < cells.columns * cells.rows; ++index) {
        glm::vec2 at(index % cells.columns + margin, index / cells.columns + margin);
        float strongest = between(sources, side, at), sum = 0;
        for (int tap = 1; tap <= taps; ++tap) {
            const glm::vec2 drift = velocityAt(at) * (trailSeconds / spacing);
            at -= drift / (taps * std::max(1.0F, glm::length(drift) / longestTrail));
            const float source = between(sources, side, at) * (1 - static_cast<float>(tap) / (taps + 2));
            strongest = std::max(strongest, 0.6F * source);
            sum += source;
        }
        foam[index] = static_cast<std::uint8_t>(255 * std::min(0.85F * strongest + 0.05F * sum, 1.0F));
    }
    return foam;
}

}  // namespace hw
