#include "flow/rings.hpp"

#include <tbb/parallel_for.h>

#include <algorithm>
#include <cmath>

namespace hw {
namespace {

/// Toward the horizon, lines are let crowd sooner than vanish.
constexpr double leastSine = 0.02;

}  // namespace

double Spacing::metresPerPointAt(glm::dvec3 point) const {
    const double distance = std::max(glm::distance(point, eye), 1e-6);
    return distance * radiansPerPoint / std::sqrt(std::max(std::abs(eye.z - point.z) / distance, leastSine));
}

std::vector<Ring> ringsAround(const Spacing& spacing, const Box2& area, glm::dvec2 waterLevels) {
    constexpr std::size_t mostRings = 16;
    // In spacings: how far a ring jumps, and so how far it must reach beyond its last line.
    constexpr double jump = 8;
    const double size = glm::length(area.size());
    const double least = std::min(1.0, 1e-3 * size);
    const double nearest =
        std::max({std::hypot(std::max(spacing.eye.z - waterLevels.y, 0.0), area.distanceTo(spacing.eye)), least});
    const double highest = std::exp2(std::ceil(std::log2(std::max(spacing.eye.z - waterLevels.x, least))));
    const double angle = spacing.points * spacing.radiansPerPoint;
    std::vector<Ring> rings;
    for (int level = static_cast<int>(std::floor(std::log2(nearest * angle))); rings.size() < mostRings; ++level) {
        // Its lines have faded out half a level further on. This is the inverse of metresPerPointAt().
        const double step = std::exp2(level), seen = std::sqrt(2.0) * step / angle;
        const double reach = std::clamp(std::cbrt(seen * seen * highest), seen * std::sqrt(leastSine), seen);
        const glm::dvec2 centre = glm::round(glm::dvec2(spacing.eye) / (jump * step)) * (jump * step);
        const Box2 square = Box2{centre, centre}.grown(reach + jump * step / 2);
        const Box2 part = square.intersection(area);
        if (!part.empty())
            rings.push_back({level, glm::floor(part.min / step) * step, glm::ceil(part.max / step) * step});
        const Box2 sure = Box2{spacing.eye, spacing.eye}.grown(seen * std::sqrt(leastSine) / 2);
        if (seen > 2 * nearest && ((sure.contains(area.min) && sure.contains(area.max)) || step > size)) break;
    }
    std::ranges::reverse(rings);
    return rings;
}

RingWater::RingWater(const Scene& scene, double time, std::vector<Ring> rings, const RingWater* last)
    : moment_(*scene.flood, time), rings_(std::move(rings)), grounds_(rings_.size()) {
    tbb::parallel_for(std::size_t{0}, rings_.size(), [&](std::size_t index) {
        const Ring& ring = rings_[index];
        for (std::size_t known = 0; last != nullptr && known < last->rings_.size(); ++known) {
            if (last->rings_[known] == ring) grounds_[index] = last->grounds_[known];
        }
        if (grounds_[index]) return;
        const double cell = ring.spacing() / samplesPerSpacing;
        const glm::ivec2 cells(glm::max(glm::round(ring.area().size() / cell), 1.0));
        const SampleGrid grid{ring.low, cell, cells.x + 1, cells.y + 1};
        grounds_[index] = std::make_shared<const Ground>(Ground{grid, scene.terrain->sample(grid)});
    });
}

std::optional<RingWater::Flow> RingWater::at(glm::dvec2 point, Near& near) const {
    std::size_t ring = rings_.size();
    while (ring > 0 && !rings_[ring - 1].area().contains(point)) --ring;
    const FloodSample water = ring > 0 ? moment_.at(point, near) : FloodSample();
    if (!water.level) return std::nullopt;
    const Ground& ground = *grounds_[ring - 1];
    const glm::dvec2 at = (point - ground.grid.origin) / ground.grid.spacing;
    const glm::ivec2 cell = glm::min(glm::ivec2(at), glm::ivec2(ground.grid.columns, ground.grid.rows) - 2);
    const glm::dvec2 f = at - glm::dvec2(cell);
    const float* south = &ground.heights[static_cast<std::size_t>(cell.y) * ground.grid.columns + cell.x];
    const float* north = south + ground.grid.columns;
    if (*water.level <= glm::mix(glm::mix(south[0], south[1], f.x), glm::mix(north[0], north[1], f.x), f.y))
        return std::nullopt;
    return Flow{moment_.flood().toSceneAxes(water.velocity.value_or(glm::dvec2(0)), point), *water.level,
                rings_[ring - 1].spacing()};
}

double hashed(glm::dvec2 cell, int salt) {
    std::uint64_t bits = static_cast<std::uint64_t>(std::llround(cell.x)) * 0x9e3779b97f4a7c15U +
                         static_cast<std::uint64_t>(std::llround(cell.y)) * 0xc2b2ae3d27d4eb4fU +
                         static_cast<std::uint64_t>(salt);
    for (int round = 0; round < 3; ++round) bits = (bits ^ bits >> 29U) * 0xbf58476d1ce4e5b9U;
    return static_cast<double>(bits >> 40U) / (1U << 24U);
}

}  // namespace hw
