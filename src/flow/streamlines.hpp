#pragma once

#include "flow/rings.hpp"

namespace hw {

struct Streamline {
    struct Point {
        glm::dvec3 position;
        float speed = 0;
        bool hasArrowhead = false;
    };

    int level = 0;              ///< of the coarsest ring that has it; every finer one has it too
    std::vector<Point> points;  ///< downstream; a closed line ends with its first
};

/// Evenly spaced in each ring, after Jobard and Lefer. A line ends at dry land, in water slower than a two-hundredth of
/// `topSpeed`, or where it comes within half a spacing of another.
std::vector<Streamline> traceStreamlines(const RingWater& water, double topSpeed);

}  // namespace hw
