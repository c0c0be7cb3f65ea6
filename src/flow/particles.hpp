#pragma once

#include "flow/rings.hpp"

namespace hw {

/// It is born at a hashed place and phase, is carried along its path, and is born there again.
struct Particle {
    static constexpr double lifeSeconds = 3;
    static constexpr int pieces = 8;

    glm::dvec3 birth;
    std::array<glm::vec3, pieces + 1> path;  ///< from `birth`, at even times; it stands still once it meets dry land
    float speed = 0;
    float phase = 0;
    int level = 0;

    /// The share of its life that has gone.
    double ageAt(double clockSeconds) const { return glm::fract(clockSeconds / lifeSeconds + phase); }
    glm::dvec3 at(double age) const;
};

/// One for each cell of each ring that has moving water. The length of a path follows the ring's spacing, and the root
/// of the speed up to `topSpeed`, so that distant and slow water is still seen to move.
std::vector<Particle> seedParticles(const RingWater& water, double topSpeed);

}  // namespace hw
