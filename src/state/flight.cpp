#include "state/flight.hpp"

#include <algorithm>
#include <cmath>
#include <glm/trigonometric.hpp>
#include <numbers>

namespace hw {
namespace {

constexpr double pi = std::numbers::pi;

/// Starts and ends with neither speed nor acceleration.
double ease(double t) {
    return t * t * t * (10 + t * (6 * t - 15));
}

double arch(double fraction) {
    return 4 * fraction * (1 - fraction);
}

/// The top of the ground, water or roof at a point.
double topAt(glm::dvec2 point, const Surroundings& around) {
    constexpr double aboveAnyRoofM = 1000;
    const double surface = around.surfaceHeight(point);
    const auto hit = around.pick({{point, surface + aboveAnyRoofM}, {0, 0, -1}});
    return hit ? hit->position.z : surface;
}

/// Whether the middle of the ball and its sides can be seen from `eye`.
bool seesBall(const Pose& pose, glm::dvec3 target, double radiusM, const Surroundings& around) {
    if (pose.position.z < around.lowestEye(pose.position)) return false;
    return std::ranges::all_of(std::initializer_list<double>{0, -0.5, 0.5}, [&](double aside) {
        // From the target outward, so that an eye inside a building counts as hidden.
        const glm::dvec3 toEye = -pose.forward();
        const glm::dvec3 start = target + pose.right() * (aside * radiusM) + toEye * radiusM;
        const auto hit = around.pick({start, toEye});
        return !hit || hit->distance > glm::distance(pose.position, target) - radiusM;
    });
}

}  // namespace

Flight::Flight(const Pose& from, const Pose& to, const Surroundings& around) : from_(from), to_(to) {
    const double across = glm::distance(glm::dvec2(from.position), glm::dvec2(to.position));
    const double height = (from.position.z + to.position.z) / 2 - around.surfaceHeight(to.position);
    arcM_ = std::max(0.0, 0.25 * across - height);
    constexpr int checks = 32;
    for (int i = 2; i < checks - 1; ++i) {
        const double fraction = static_cast<double>(i) / checks;
        const glm::dvec3 point = glm::mix(from.position, to.position, fraction);
        const double shortfall = topAt(point, around) + around.clearance() - point.z;
        arcM_ = std::max(arcM_, std::min(1.2 * shortfall / arch(fraction), across));
    }
    const double way = glm::distance(from.position, to.position) / around.clearance();
    const double turn = std::abs(std::remainder(to.heading - from.heading, 2 * pi));
    duration_ = std::clamp(std::max(0.3 * std::log2(1 + way / 10), 0.7 * turn), 0.7, 3.5);
}

Pose Flight::ahead(double seconds) const {
    if (elapsed_ + seconds >= duration_) return to_;
    const double fraction = ease((elapsed_ + seconds) / duration_);
    return {glm::mix(from_.position, to_.position, fraction) + glm::dvec3(0, 0, arcM_ * arch(fraction)),
            from_.heading + std::remainder(to_.heading - from_.heading, 2 * pi) * fraction,
            glm::mix(from_.pitch, to_.pitch, fraction)};
}

Pose viewOf(glm::dvec3 target, double radiusM, double heading, CameraMode mode, const Surroundings& around) {
    if (mode == CameraMode::Map) {
        const double height = std::max(target.z + 12 * radiusM, topAt(target, around) + 4 * radiusM);
        return {{glm::dvec2(target), height}, heading, -pi / 2};
    }
    if (mode == CameraMode::Walk) {
        const glm::dvec2 back = -glm::dvec2(std::sin(heading), std::cos(heading));
        const glm::dvec2 spot = around.openGroundNear(glm::dvec2(target) + back * std::min(radiusM / 2, 20.0));
        const glm::dvec3 eye(spot, around.standingEye({spot, around.surfaceHeight(spot) + 1}));
        return Pose::lookingAt(eye, {glm::dvec2(target), eye.z});
    }
    const auto from = [&](double turnDegrees, double pitchDegrees) {
        Pose pose{target, heading + glm::radians(turnDegrees), glm::radians(pitchDegrees)};
        pose.position -= pose.forward() * (6 * radiusM);
        return pose;
    };
    for (const double pitch : {-22.0, -40.0, -60.0}) {
        for (const double turn : {0.0, 30.0, -30.0, 60.0, -60.0, 90.0, -90.0, 120.0, -120.0, 150.0, -150.0, 180.0}) {
            if (seesBall(from(turn, pitch), target, radiusM, around)) return from(turn, pitch);
        }
    }
    Pose above = from(0, -85);
    above.position.z = std::max(above.position.z, topAt(above.position, around) + radiusM);
    return above;
}

}  // namespace hw
