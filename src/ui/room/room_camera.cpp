#include "ui/room/room_camera.hpp"

#include <algorithm>
#include <cmath>

#include "ui/room/placement.hpp"

namespace hw {
namespace {

constexpr double openingRadii = 3;
constexpr double degreesPerPixel = 0.35;

}  // namespace

Box3 boundsOf(const Layout& layout) {
    Box3 bounds;
    bounds.add(layout.head);
    for (const Layout::Screen* screen : layout.screens()) {
        for (const glm::dvec3& corner : {screen->at(0, 0), screen->at(1, 0), screen->at(0, 1), screen->at(1, 1)})
            bounds.add(corner);
    }
    return bounds;
}

RoomCamera::RoomCamera(const Layout& layout) {
    const Box3 bounds = boundsOf(layout);
    target_ = bounds.centre();
    radiusM_ = glm::length(bounds.size()) / 2;
    distanceM_ = openingRadii * radiusM_;
}

View RoomCamera::view(glm::dvec2 size, const Box2& clear) const {
    const glm::dmat3 axes = axesFromAngles({degrees_, 0});
    // At the opening distance, the sphere about the room just fits.
    const double pixel =
        2 / std::sqrt(openingRadii * openingRadii - 1) / std::max(std::min(clear.size().x, clear.size().y), 100.0);
    const glm::dvec2 low = glm::dvec2(-clear.centre().x, clear.centre().y - size.y) * pixel;
    return {target_ + axes[2] * distanceM_, axes, {low, low + size * pixel}, size, pixel};
}

void RoomCamera::orbit(glm::dvec2 way) {
    degrees_.x += way.x * degreesPerPixel;
    degrees_.y = std::clamp(degrees_.y - way.y * degreesPerPixel, -90.0, 60.0);
}

void RoomCamera::pan(glm::dvec2 way, const View& view) {
    target_ += view.worldFromView * glm::dvec3(-way.x, way.y, 0) * (view.pixelAngle * distanceM_);
}

void RoomCamera::zoom(double notches) {
    distanceM_ = std::clamp(distanceM_ * std::pow(0.87, notches), 0.1 * radiusM_, 20 * radiusM_);
}

std::optional<glm::dvec3> meetPlane(const Ray& ray, glm::dvec3 point, glm::dvec3 normal) {
    const double approach = glm::dot(ray.direction, normal);
    if (std::abs(approach) < 0.02) return std::nullopt;
    const double distance = glm::dot(point - ray.origin, normal) / approach;
    return distance > 0 ? std::optional(ray.at(distance)) : std::nullopt;
}

std::optional<std::size_t> pickScreen(const Layout& layout, const Ray& ray) {
    const std::vector<const Layout::Screen*> screens = layout.screens();
    std::optional<std::size_t> best;
    std::pair<bool, double> bestRank;
    for (std::size_t i = 0; i < screens.size(); ++i) {
        const ScreenPlacement place = ScreenPlacement::around({&screens[i], 1}, *screens[i]);
        const auto hit = meetPlane(ray, place.centre, place.axes[2]);
        if (!hit || !Box2{place.metres * -0.5, place.metres * 0.5}.contains((*hit - place.centre) * place.axes))
            continue;
        const std::pair rank(glm::dot(ray.direction, place.axes[2]) > 0, glm::distance(*hit, ray.origin));
        if (best && rank >= bestRank) continue;
        best = i;
        bestRank = rank;
    }
    return best;
}

}  // namespace hw
