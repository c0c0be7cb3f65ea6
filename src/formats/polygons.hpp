#pragma once

#include <span>

#include "flood/flood_source.hpp"

namespace hw {

/// Adds an element of three or more corners as a fan of triangles. A concave quadrilateral is split along the diagonal
/// that lies inside it.
void addElement(std::span<const std::uint32_t> corners, std::span<const glm::dvec2> nodes,
                std::vector<Triangle>& triangles);

}  // namespace hw
