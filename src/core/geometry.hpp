#pragma once

#include <cstddef>
#include <glm/common.hpp>
#include <glm/geometric.hpp>
#include <glm/vec2.hpp>
#include <glm/vec3.hpp>
#include <glm/vec4.hpp>
#include <limits>

namespace hw {

/// An axis-aligned box, empty until something is added.
template <int N>
struct Box {
    using Point = glm::vec<N, double>;
    Point min = Point(std::numeric_limits<double>::infinity());
    Point max = Point(-std::numeric_limits<double>::infinity());

    bool empty() const { return !glm::all(glm::lessThanEqual(min, max)); }
    Point size() const { return max - min; }
    Point centre() const { return (min + max) * 0.5; }
    void add(const Point& point) { add(Box{point, point}); }
    void add(const Box& other) {
        min = glm::min(min, other.min);
        max = glm::max(max, other.max);
    }
    Box grown(double margin) const { return {min - margin, max + margin}; }
    Box intersection(const Box& other) const { return {glm::max(min, other.min), glm::min(max, other.max)}; }
    bool overlaps(const Box& other) const { return !intersection(other).empty(); }
    bool contains(const Point& point) const { return overlaps(Box{point, point}); }
    double distanceTo(const Point& point) const { return glm::distance(point, glm::clamp(point, min, max)); }
};
using Box2 = Box<2>;
using Box3 = Box<3>;

inline Box2 footprint(const Box3& box) {
    return {glm::dvec2(box.min), glm::dvec2(box.max)};
}

inline Box3 extrude(const Box2& box, double bottom, double top) {
    return {glm::dvec3(box.min, bottom), glm::dvec3(box.max, top)};
}

struct Ray {
    glm::dvec3 origin;
    glm::dvec3 direction;  ///< unit length

    glm::dvec3 at(double distance) const { return origin + direction * distance; }
};

/// A regular lattice of sample points. Values are stored row by row, from the south-west point.
struct SampleGrid {
    glm::dvec2 origin;
    double spacing = 1;
    int columns = 0;
    int rows = 0;

    std::size_t count() const { return static_cast<std::size_t>(columns) * rows; }
    glm::dvec2 point(int column, int row) const { return origin + glm::dvec2(column, row) * spacing; }
    Box2 bounds() const { return {origin, point(columns - 1, rows - 1)}; }
};

}  // namespace hw
