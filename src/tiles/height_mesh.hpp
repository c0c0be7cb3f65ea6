#pragma once

#include <cstdint>
#include <span>
#include <vector>

#include "core/geometry.hpp"

namespace hw {

struct HeightMesh {
    std::vector<glm::ivec2> points;      ///< columns and rows of the grid
    std::vector<std::uint32_t> indices;  ///< triangles, anticlockwise from above
    float error = 0;                     ///< no height is further than this from the triangles
};

/// Covers a square grid of `cells` + 1 heights each way with right triangles, halving each until it is within
/// `tolerance` of the heights under it. `cells` is a power of two. Where heights are NaN it leaves a hole.
HeightMesh triangulateHeights(std::span<const float> heights, int cells, float tolerance);

}  // namespace hw
