#include "ui/room/placement.hpp"

#include <algorithm>
#include <cmath>
#include <glm/trigonometric.hpp>

namespace hw {

ScreenPlacement ScreenPlacement::around(std::span<const Layout::Screen* const> screens, const Layout::Screen& lead) {
    const glm::dvec3 right = glm::normalize(lead.across());
    const glm::dmat3 axes(right, glm::cross(lead.normal(), right), lead.normal());
    Box3 extent;
    for (const Layout::Screen* screen : screens) {
        for (const glm::dvec3& corner : {screen->at(0, 0), screen->at(1, 0), screen->at(0, 1), screen->at(1, 1)})
            extent.add(corner * axes);
    }
    return {axes * extent.centre(), axes, glm::dvec2(extent.size())};
}

glm::dvec3 ScreenPlacement::at(double right, double up) const {
    return centre + axes * glm::dvec3((glm::dvec2(right, up) - 0.5) * metres, 0);
}

glm::dmat3 axesFromAngles(glm::dvec3 degrees) {
    const glm::dvec3 sine = glm::sin(glm::radians(degrees));
    const glm::dvec3 cosine = glm::cos(glm::radians(degrees));
    const glm::dvec3 right(cosine.x, 0, sine.x);
    const glm::dvec3 facing(-sine.x * cosine.y, -sine.y, cosine.x * cosine.y);
    const glm::dvec3 up = glm::cross(facing, right);
    return {right * cosine.z - up * sine.z, up * cosine.z + right * sine.z, facing};
}

glm::dvec3 anglesFromAxes(const glm::dmat3& axes) {
    const glm::dvec3 facing = axes[2];
    const double across = std::hypot(facing.x, facing.z);
    const double yaw = across > 1e-5 ? std::atan2(-facing.x, facing.z) : std::atan2(axes[0].z, axes[0].x);
    const glm::dvec2 turn = glm::degrees(glm::dvec2(yaw, std::atan2(-facing.y, across)));
    const glm::dvec3 right = axes[0] * axesFromAngles({turn, 0});
    return {turn, glm::degrees(std::atan2(-right.y, right.x))};
}

bool inOnePlane(const Layout::Screen& a, const Layout::Screen& b) {
    const glm::dvec3 normal = a.normal();
    return glm::dot(normal, b.normal()) > 0.9999 && std::abs(glm::dot(b.lowerLeft - a.lowerLeft, normal)) < 0.02;
}

std::vector<ScreenSlot> slotsOf(const Layout& layout) {
    std::vector<ScreenSlot> slots;
    for (std::size_t node = 0; node < layout.nodes.size(); ++node) {
        const std::vector<Layout::Window>& windows = layout.nodes[node].windows;
        for (std::size_t window = 0; window < windows.size(); ++window) {
            for (const Layout::Screen& screen : windows[window].screens) slots.push_back({&screen, node, window});
        }
    }
    return slots;
}

}  // namespace hw
