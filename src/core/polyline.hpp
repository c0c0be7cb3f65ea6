#pragma once

#include <optional>
#include <span>
#include <vector>

#include "core/geometry.hpp"

namespace hw {

/// Positive if `b` points to the left of `a`.
inline double wedge(glm::dvec2 a, glm::dvec2 b) {
    return a.x * b.y - a.y * b.x;
}

/// A quarter turn anticlockwise.
inline glm::dvec2 leftOf(glm::dvec2 way) {
    return {-way.y, way.x};
}

/// Anticlockwise from `a` to `b`, within half a turn.
inline double angleBetween(glm::dvec2 a, glm::dvec2 b) {
    return std::atan2(wedge(a, b), glm::dot(a, b));
}

/// Where two segments cross, as a share of each.
std::optional<glm::dvec2> crossingOf(glm::dvec2 a0, glm::dvec2 a1, glm::dvec2 b0, glm::dvec2 b1);

/// Where a value lies among rising ones. Beyond either end, both indices are that end's.
struct Between {
    Between(std::span<const double> rising, double value);

    template <class Items>
    auto mix(const Items& items) const {
        using Item = typename Items::value_type;
        return Item(glm::mix(items[before], items[after], share));
    }

    std::size_t before = 0;
    std::size_t after = 0;
    double share = 0;
};

/// A line of one point or more, measured from its first.
class Polyline {
public:
    struct Foot {
        double along = 0;
        double away = INFINITY;
    };

    explicit Polyline(std::vector<glm::dvec2> points);

    const std::vector<glm::dvec2>& points() const { return points_; }
    /// Of each point.
    const std::vector<double>& distances() const { return distances_; }
    double length() const { return distances_.back(); }
    glm::dvec2 at(double along) const { return Between(distances_, along).mix(points_); }
    Foot nearest(glm::dvec2 point) const;

private:
    std::vector<glm::dvec2> points_;
    std::vector<double> distances_;
};

}  // namespace hw
