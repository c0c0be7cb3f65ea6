#pragma once

#include <cstdint>
#include <span>
#include <vector>

#include "core/geometry.hpp"

namespace hw {

/// Rings that do not repeat their first point. The inside is what an odd number of them enclose.
struct Polygon {
    std::vector<glm::dvec2> points;
    std::vector<std::uint32_t> ringEnds;  ///< into `points`

    std::span<const glm::dvec2> ring(std::size_t index) const {
        const std::uint32_t first = index == 0 ? 0 : ringEnds[index - 1];
        return {points.data() + first, ringEnds[index] - first};
    }
    void endRing() { ringEnds.push_back(static_cast<std::uint32_t>(points.size())); }
    void clear() {
        points.clear();
        ringEnds.clear();
    }
    /// Calls `visit(from, to)` with the indices of each edge's ends.
    template <class Visit>
    void forEachEdge(Visit visit) const {
        std::uint32_t first = 0;
        for (const std::uint32_t end : ringEnds) {
            for (std::uint32_t i = first; i < end; ++i) visit(i, i + 1 == end ? first : i + 1);
            first = end;
        }
    }

    /// Holes subtract if they run clockwise.
    double area() const;
    double perimeter() const;
    Box2 bounds() const;
    bool contains(glm::dvec2 point) const;
    /// A point well inside, even where the middle is not.
    glm::dvec2 innerPoint() const;
};

inline double cross(glm::dvec2 a, glm::dvec2 b) {
    return a.x * b.y - a.y * b.x;
}

/// Positive if the ring runs anticlockwise.
double signedArea(std::span<const glm::dvec2> ring);
/// Whether the ring goes once round, anticlockwise, and turns left at every point.
bool isConvex(std::span<const glm::dvec2> ring);
/// Appends to `kept` the points that the ring needs to stay within `tolerance` of where it was.
void simplifyRing(std::span<const glm::dvec2> ring, double tolerance, std::vector<glm::dvec2>& kept);

}  // namespace hw
