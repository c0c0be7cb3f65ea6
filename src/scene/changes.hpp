#pragma once

#include <optional>
#include <string>
#include <vector>

#include "core/geometry.hpp"

namespace hw {

/// A wall with no thickness. It is a ring if its last point is its first.
struct Barrier {
    static constexpr std::size_t mostPoints = 10000;

    std::vector<glm::dvec2> points;
    double crestM = 0;

    bool operator==(const Barrier&) const = default;
};

/// A cut along a line, which lowers the ground and any barrier to its floor.
struct Breach {
    glm::dvec2 from;
    glm::dvec2 to;
    double floorM = 0;
    double widthM = 0;  ///< it is never less than a cell and a half

    bool operator==(const Breach&) const = default;
};

struct Pour {
    glm::dvec2 position;
    double volumeM3 = 0;
    double afterSeconds = 0;  ///< from the simulation's start

    bool operator==(const Pour&) const = default;
};

struct Changes {
    static constexpr std::size_t most = 1000;  ///< of each kind

    std::vector<Barrier> barriers;
    std::vector<Breach> breaches;
    std::vector<Pour> pours;

    bool empty() const { return barriers.empty() && breaches.empty() && pours.empty(); }
    bool operator==(const Changes&) const = default;
};

/// A what-if: changes to the scene's simulation, which is run with them and without.
struct Scenario {
    static constexpr std::size_t most = 100;

    std::string name;
    Changes changes;
    std::optional<glm::dvec4> area;  ///< west, south, east and north
    std::optional<double> cellM;

    bool operator==(const Scenario&) const = default;
};

}  // namespace hw
