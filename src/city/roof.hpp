#pragma once

#include "city/store.hpp"

namespace hw {

struct RoofTriangle {
    std::array<glm::dvec3, 3> corners;  ///< anticlockwise from outside
    bool gable = false;                 ///< upright, and so part of the wall
};

/// Whether pitchedRoof() can put this shape on this outline.
bool roofSuits(RoofShape shape, const Polygon& outline);

/// All of a part that is above its eaves; nothing if its roof is flat. A ridge runs the longer way.
std::vector<RoofTriangle> pitchedRoof(const StoredPart& part, const Polygon& outline);

}  // namespace hw
