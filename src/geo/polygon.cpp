#include "geo/polygon.hpp"

#include <algorithm>

namespace hw {
namespace {

double squaredDistanceToSegment(glm::dvec2 point, glm::dvec2 a, glm::dvec2 b) {
    const glm::dvec2 edge = b - a;
    const double along = std::clamp(glm::dot(point - a, edge) / std::max(glm::dot(edge, edge), 1e-30), 0.0, 1.0);
    const glm::dvec2 offset = point - a - edge * along;
    return glm::dot(offset, offset);
}

std::size_t farthestFrom(std::span<const glm::dvec2> ring, glm::dvec2 point) {
    return std::ranges::max_element(ring, {}, [&](glm::dvec2 p) { return glm::dot(p - point, p - point); }) -
           ring.begin();
}

/// Calls `visit` with the x of each place where the outline crosses the line at `y`.
template <class Visit>
void forEachCrossing(const Polygon& polygon, double y, Visit visit) {
    polygon.forEachEdge([&](std::uint32_t from, std::uint32_t to) {
        const glm::dvec2 a = polygon.points[from], b = polygon.points[to];
        if ((a.y > y) != (b.y > y)) visit(a.x + (y - a.y) / (b.y - a.y) * (b.x - a.x));
    });
}

}  // namespace

double Polygon::area() const {
    double sum = 0;
    for (std::size_t i = 0; i < ringEnds.size(); ++i) sum += signedArea(ring(i));
    return sum;
}

double Polygon::perimeter() const {
    double sum = 0;
    forEachEdge([&](std::uint32_t from, std::uint32_t to) { sum += glm::distance(points[from], points[to]); });
    return sum;
}

Box2 Polygon::bounds() const {
    Box2 box;
    for (const glm::dvec2& point : points) box.add(point);
    return box;
}

bool Polygon::contains(glm::dvec2 point) const {
    bool inside = false;
    forEachCrossing(*this, point.y, [&](double x) { inside = inside != (x > point.x); });
    return inside;
}

glm::dvec2 Polygon::innerPoint() const {
    glm::dvec2 best = bounds().centre();
    std::vector<double> crossings;
    forEachCrossing(*this, best.y, [&](double x) { crossings.push_back(x); });
    std::ranges::sort(crossings);
    double widest = 0;
    for (std::size_t i = 1; i < crossings.size(); i += 2) {
        if (crossings[i] - crossings[i - 1] <= widest) continue;
        widest = crossings[i] - crossings[i - 1];
        best.x = crossings[i] - widest / 2;
    }
    return best;
}

double signedArea(std::span<const glm::dvec2> ring) {
    double twice = 0;
    for (std::size_t i = 2; i < ring.size(); ++i) twice += cross(ring[i - 1] - ring[0], ring[i] - ring[0]);
    return twice / 2;
}

bool isConvex(std::span<const glm::dvec2> ring) {
    if (ring.size() < 3) return false;
    glm::dvec2 last = ring.back();
    glm::dvec2 heading = last - ring[ring.size() - 2];
    int reversals = 0;
    for (const glm::dvec2& point : ring) {
        const glm::dvec2 next = point - last;
        if (cross(heading, next) <= 0) return false;
        if ((heading.y > 0) != (next.y > 0)) ++reversals;
        heading = next;
        last = point;
    }
    return reversals == 2;
}

// Douglas and Peucker's method, from two points that are far apart and so are sure to be corners.
void simplifyRing(std::span<const glm::dvec2> ring, double tolerance, std::vector<glm::dvec2>& kept) {
    if (ring.empty()) return;
    const std::size_t count = ring.size();
    const auto at = [&](std::size_t i) { return ring[i < count ? i : i - count]; };
    std::size_t from = farthestFrom(ring, ring[0]);
    const std::size_t opposite = farthestFrom(ring, ring[from]);
    std::vector<std::size_t> ends{from + count, opposite > from ? opposite : opposite + count};
    while (!ends.empty()) {
        double worst = tolerance * tolerance;
        std::size_t split = from;
        for (std::size_t i = from + 1; i < ends.back(); ++i) {
            const double distance = squaredDistanceToSegment(at(i), at(from), at(ends.back()));
            if (distance > worst) {
                worst = distance;
                split = i;
            }
        }
        if (split != from) {
            ends.push_back(split);
            continue;
        }
        kept.push_back(at(from));
        from = ends.back();
        ends.pop_back();
    }
}

}  // namespace hw
