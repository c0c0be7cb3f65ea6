#include "display/sun.hpp"

#include <cmath>

namespace hw {

Pose sunAt(double instant, glm::dvec2 lonLat) {
    // The Astronomical Almanac's formulae of low precision, in days from noon on 1 January 2000.
    const double days = instant / 86400 - 10957.5;
    const double anomaly = glm::radians(357.528 + 0.9856003 * days);
    const double longitude =
        glm::radians(280.460 + 0.9856474 * days + 1.915 * std::sin(anomaly) + 0.020 * std::sin(2 * anomaly));
    const double tilt = glm::radians(23.439 - 4e-7 * days);
    const double declination = std::asin(std::sin(tilt) * std::sin(longitude));
    const double ascension = std::atan2(std::cos(tilt) * std::sin(longitude), std::cos(longitude));
    const double hour = glm::radians(280.46062 + 360.98564737 * days + lonLat.x) - ascension;
    const double latitude = glm::radians(lonLat.y);
    const double meridian = std::cos(declination) * std::cos(hour);
    return Pose::lookingAt({}, {-std::cos(declination) * std::sin(hour),
                                std::cos(latitude) * std::sin(declination) - std::sin(latitude) * meridian,
                                std::sin(latitude) * std::sin(declination) + std::cos(latitude) * meridian});
}

}  // namespace hw
