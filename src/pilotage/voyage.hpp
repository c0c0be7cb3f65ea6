#pragma once

#include <cstdint>
#include <string>
#include <vector>

#include "core/geometry.hpp"
#include "core/picture.hpp"

namespace hw {

inline constexpr const char* notForNavigation = "Not for navigation";

/// What counts as safe water.
struct SafeWater {
    double draughtM = 0;            ///< zero if it is not known
    double clearanceM = 0.5;        ///< under the keel
    double mostCrossCurrent = 0.5;  ///< m/s
    double speed = 3;               ///< m/s over the ground, along a route
    double beamM = 0;

    bool isSound() const {
        return draughtM >= 0 && draughtM <= 50 && clearanceM >= 0 && clearanceM <= 50 && mostCrossCurrent > 0 &&
               mostCrossCurrent <= 50 && speed >= 0.05 && speed <= 50 && beamM >= 0 && beamM <= 200;
    }
    bool operator==(const SafeWater&) const = default;
};

/// In the order that they are looked for.
enum class Peril : std::uint8_t { None, Unknown, Shallow, Vortex, CrossCurrent };

/// For JSON, such as "cross_current".
const char* keyOf(Peril peril);
/// For people, such as "Strong cross-current".
const char* titleOf(Peril peril);

Rgba colourOf(Peril peril);

struct Vortex {
    glm::dvec3 centre;   ///< on the water
    double radiusM = 0;  ///< at which it is fastest
    double speed = 0;    ///< there, positive anticlockwise

    /// Its pull is felt somewhat beyond its core.
    bool reaches(glm::dvec2 point, double marginM) const {
        return glm::distance(point, glm::dvec2(centre)) < 1.5 * radiusM + marginM;
    }
    bool operator==(const Vortex&) const = default;
};

/// What the user asks about ships.
struct Voyage {
    static constexpr std::size_t mostWaypoints = 10'000;

    std::string vessel;  ///< the id of the one that is selected; may be empty
    bool rides = false;  ///< the head is on its bridge
    SafeWater limits;
    std::vector<glm::dvec2> route;
    bool proposes = false;  ///< a way from the route's first point to its last, in its place

    bool operator==(const Voyage&) const = default;
};

}  // namespace hw
