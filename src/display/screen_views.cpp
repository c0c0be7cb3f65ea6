#include "display/screen_views.hpp"

#include <algorithm>

namespace hw {

std::vector<View> screenViews(const Layout& layout, const Pose& pose, double scale) {
    const glm::dmat3 worldFromRoom(pose.right(), pose.up(), -pose.forward());
    std::vector<View> views;
    double finest = std::numeric_limits<double>::infinity();
    for (const Layout::Screen* screen : layout.screens()) {
        // Measured corners are never quite square, so the lower edge and the plane are what is kept.
        const glm::dvec3 right = glm::normalize(screen->across());
        const glm::dmat3 roomFromView(right, glm::cross(screen->normal(), right), screen->normal());
        const glm::dvec3 corner = (screen->lowerLeft - layout.head) * roomFromView;
        const glm::dvec2 low = glm::dvec2(corner) / -corner.z;
        const glm::dvec2 extent =
            glm::dvec2(glm::length(screen->across()), glm::dot(screen->upward(), roomFromView[1])) / -corner.z;
        const glm::ivec2 size(glm::max(glm::round(glm::dvec2(screen->size) * scale), 1.0));
        views.push_back({pose.position, worldFromRoom * roomFromView, {low, low + extent}, size});
        finest = std::min({finest, extent.x / size.x, extent.y / size.y});
    }
    for (View& view : views) view.pixelAngle = finest;
    return views;
}

std::size_t frontScreen(const Layout& layout) {
    const Pose pose;
    std::vector<double> scores;
    for (const View& view : screenViews(layout, pose)) {
        const glm::dvec2 size(view.size);
        const auto ahead = view.pixelOf(pose.forward());
        const bool isAhead = ahead && Box2{{0, 0}, size}.contains(*ahead);
        scores.push_back((isAhead ? 2 : 0) + glm::dot(view.rayThrough(size / 2.0).direction, pose.forward()));
    }
    return std::ranges::max_element(scores) - scores.begin();
}

}  // namespace hw
