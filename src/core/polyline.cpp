#include "core/polyline.hpp"

#include <algorithm>

namespace hw {

std::optional<glm::dvec2> crossingOf(glm::dvec2 a0, glm::dvec2 a1, glm::dvec2 b0, glm::dvec2 b1) {
    const glm::dvec2 shares = glm::dvec2(wedge(b0 - a0, b1 - b0), wedge(b0 - a0, a1 - a0)) / wedge(a1 - a0, b1 - b0);
    return shares.x >= 0 && shares.x <= 1 && shares.y >= 0 && shares.y <= 1 ? std::optional(shares) : std::nullopt;
}

Between::Between(std::span<const double> rising, double value) {
    const auto next = static_cast<std::size_t>(std::upper_bound(rising.begin(), rising.end(), value) - rising.begin());
    before = std::max<std::size_t>(next, 1) - 1;
    after = std::min(next, rising.size() - 1);
    if (after > before) share = (value - rising[before]) / (rising[after] - rising[before]);
}

Polyline::Polyline(std::vector<glm::dvec2> points) : points_(std::move(points)), distances_{0} {
    for (std::size_t i = 1; i < points_.size(); ++i)
        distances_.push_back(distances_.back() + glm::distance(points_[i - 1], points_[i]));
}

Polyline::Foot Polyline::nearest(glm::dvec2 point) const {
    Foot best{0, glm::distance(point, points_[0])};
    for (std::size_t i = 1; i < points_.size(); ++i) {
        const glm::dvec2 piece = points_[i] - points_[i - 1], offset = point - points_[i - 1];
        const double share = std::clamp(glm::dot(offset, piece) / std::max(glm::dot(piece, piece), 1e-30), 0.0, 1.0);
        if (const double away = glm::distance(offset, piece * share); away < best.away)
            best = {std::lerp(distances_[i - 1], distances_[i], share), away};
    }
    return best;
}

}  // namespace hw
