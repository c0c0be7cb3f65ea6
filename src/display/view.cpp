#include "display/view.hpp"

#include <array>
#include <cmath>

namespace hw {

Pose Pose::lookingAt(glm::dvec3 eye, glm::dvec3 target) {
    const glm::dvec3 gaze = target - eye;
    const double across = std::hypot(gaze.x, gaze.y);
    return {eye, across > 0 ? std::atan2(gaze.x, gaze.y) : 0, std::atan2(gaze.z, across)};
}

glm::dvec3 Pose::forward() const {
    return {std::sin(heading) * std::cos(pitch), std::cos(heading) * std::cos(pitch), std::sin(pitch)};
}

glm::dvec3 Pose::right() const {
    return {std::cos(heading), -std::sin(heading), 0};
}

View View::centred(const Pose& pose, glm::ivec2 size, double verticalFovRadians) {
    const double pixel = 2 * std::tan(verticalFovRadians / 2) / size.y;
    const glm::dvec2 half = glm::dvec2(size) * (pixel / 2);
    return {pose.position, glm::dmat3(pose.right(), pose.up(), -pose.forward()), {-half, half}, size, pixel};
}

Ray View::rayThrough(glm::dvec2 pixel) const {
    const glm::dvec2 fraction(pixel.x / size.x, 1 - pixel.y / size.y);
    return {eye, glm::normalize(worldFromView * glm::dvec3(window.min + window.size() * fraction, -1))};
}

std::optional<glm::dvec2> View::pixelOf(glm::dvec3 point) const {
    const glm::dvec3 seen = (point - eye) * worldFromView;
    if (seen.z >= 0) return std::nullopt;
    const glm::dvec2 fraction = (glm::dvec2(seen) / -seen.z - window.min) / window.size();
    return glm::dvec2(fraction.x * size.x, (1 - fraction.y) * size.y);
}

bool View::maySee(const Box3& box) const {
    if (box.empty()) return false;
    const glm::dvec3 centre = box.centre() - eye;
    const glm::dvec3 half = box.size() * 0.5;
    const std::array<glm::dvec3, 5> inwards = {
        {{1, 0, window.min.x}, {-1, 0, -window.max.x}, {0, 1, window.min.y}, {0, -1, -window.max.y}, {0, 0, -1}}};
    for (const glm::dvec3& inward : inwards) {
        const glm::dvec3 normal = worldFromView * inward;
        if (glm::dot(normal, centre) + glm::dot(glm::abs(normal), half) < 0) return false;
    }
    return true;
}

}  // namespace hw
