#include "formats/polygons.hpp"

namespace hw {

void addElement(std::span<const std::uint32_t> corners, std::span<const glm::dvec2> nodes,
                std::vector<Triangle>& triangles) {
    const auto sideOfDiagonal = [&](std::size_t corner) {
        const glm::dvec2 diagonal = nodes[corners[2]] - nodes[corners[0]];
        const glm::dvec2 out = nodes[corners[corner]] - nodes[corners[0]];
        return diagonal.x * out.y - diagonal.y * out.x;
    };
    const std::size_t count = corners.size();
    const std::size_t hub = count == 4 && sideOfDiagonal(1) * sideOfDiagonal(3) > 0 ? 1 : 0;
    for (std::size_t i = hub + 1; i + 1 < hub + count; ++i) {
        triangles.push_back({corners[hub], corners[i], corners[i + 1 < count ? i + 1 : 0]});
    }
}

}  // namespace hw
