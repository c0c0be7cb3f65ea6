#pragma once

#include <functional>

#include "pilotage/waters.hpp"

namespace hw {

/// A route as it would be sailed, at a steady speed from a time of departure.
struct Passage {
    struct Point {
        glm::dvec3 position;  ///< on the water
        double time = 0;
        double depthM = 0;
        double crossCurrent = 0;
        Peril peril = Peril::None;
    };
    /// Points in a row that have one peril.
    struct Stretch {
        std::size_t first = 0, last = 0;
        Peril peril = Peril::None;
    };

    /// Looks at the water every few metres. It needs two waypoints.
    Passage(Waters& waters, std::span<const glm::dvec2> waypoints, double departure, const SafeWater& limits);

    std::vector<Point> points;
    std::vector<Stretch> warnings;
    double lengthM = 0;
};

/// The waypoints of a short route that meets no peril, with no waiting on the way. Empty if none is found, or once
/// `keepGoing` returns false. A channel narrower than about a 300th of the area searched may be missed.
std::vector<glm::dvec2> proposeRoute(Waters& waters, glm::dvec2 from, glm::dvec2 to, double departure,
                                     const SafeWater& limits, const std::function<bool()>& keepGoing = {});

}  // namespace hw
