#pragma once

#include "geo/polygon.hpp"

namespace hw {

/// Sets `triangles` to anticlockwise triples of indices that cover `polygon`, whose first ring is its outer one.
/// The polygon is first repaired if it is invalid, and is left with the inside to the left of every edge; it may then
/// have several outer rings, or none.
void triangulate(Polygon& polygon, std::vector<std::uint32_t>& triangles);

/// The same for any polygon, by GEOS. triangulate() keeps it for the hard cases, as it is far slower.
void repairAndTriangulate(Polygon& polygon, std::vector<std::uint32_t>& triangles);

}  // namespace hw
