#pragma once

#include <glm/trigonometric.hpp>

#include "display/view.hpp"

namespace hw {

/// An afternoon sun, whatever the hour of the flood: a peak at night must be as easy to read as any other.
inline Pose facingTheSun() {
    constexpr double bearingDegrees = 228;
    constexpr double elevationDegrees = 39;
    return {{}, glm::radians(bearingDegrees), glm::radians(elevationDegrees)};
}

/// Where the sun really is, to about a fiftieth of a degree and with no refraction. Its heading is from true north.
Pose sunAt(double instant, glm::dvec2 lonLat);

}  // namespace hw
