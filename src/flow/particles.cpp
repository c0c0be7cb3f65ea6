#include "flow/particles.hpp"

#include <tbb/parallel_for.h>

#include <cmath>

namespace hw {
namespace {

std::optional<Particle> particleIn(const RingWater& water, const Ring& ring, glm::dvec2 cell, double topSpeed,
                                   RingWater::Near& near) {
    constexpr int stepsPerPiece = 2;
    const auto random = [&](int index) { return hashed(cell, 4 * ring.level + index); };
    glm::dvec2 point = (cell + glm::dvec2(random(1), random(2))) * ring.spacing();
    std::optional<RingWater::Flow> flow = water.at(point, near);
    const double speed = flow ? glm::length(flow->velocity) : 0;
    if (speed < topSpeed / 200) return std::nullopt;

    Particle particle{{point, flow->level}, {}, static_cast<float>(speed), static_cast<float>(random(3)), ring.level};
    const double step =
        ring.spacing() * (0.5 + 2.5 * std::sqrt(std::min(speed / topSpeed, 1.0))) / (Particle::pieces * stepsPerPiece);
    const auto carried = [&](const RingWater::Flow& by) {
        return by.velocity * (step / std::max(speed, glm::length(by.velocity) / 3));
    };
    for (int index = 0; index < Particle::pieces * stepsPerPiece; ++index) {
        const auto middle = water.at(point + carried(*flow) / 2.0, near);
        const auto next = middle ? water.at(point + carried(*middle), near) : std::nullopt;
        if (next) {
            point += carried(*middle);
            flow = next;
        }
        particle.path.at(index / stepsPerPiece + 1) = glm::dvec3(point, flow->level) - particle.birth;
    }
    return particle;
}

}  // namespace

glm::dvec3 Particle::at(double age) const {
    const double along = std::clamp(age, 0.0, 1.0) * pieces;
    const int piece = std::min(static_cast<int>(along), pieces - 1);
    return birth + glm::dvec3(glm::mix(path[piece], path[piece + 1], static_cast<float>(along - piece)));
}

std::vector<Particle> seedParticles(const RingWater& water, double topSpeed) {
    std::vector<Particle> all;
    for (const Ring& ring : water.rings()) {
        const glm::ivec2 cells(ring.area().size() / ring.spacing());
        std::vector<std::vector<Particle>> rows(cells.y);
        tbb::parallel_for(0, cells.y, [&](int row) {
            RingWater::Near near;
            for (int column = 0; column < cells.x; ++column) {
                const glm::dvec2 cell = ring.low / ring.spacing() + glm::dvec2(column, row);
                if (const auto particle = particleIn(water, ring, cell, topSpeed, near)) rows[row].push_back(*particle);
            }
        });
        for (const std::vector<Particle>& row : rows) all.insert(all.end(), row.begin(), row.end());
    }
    return all;
}

}  // namespace hw
