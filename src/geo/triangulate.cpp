#include "geo/triangulate.hpp"

#include <array>
#include <numeric>

namespace hw {
namespace {

/// The quick methods take quadratic time.
constexpr std::size_t mostQuickPoints = 64;

double side(glm::dvec2 a, glm::dvec2 b, glm::dvec2 point) {
    return cross(b - a, point - a);
}

bool segmentsMeet(glm::dvec2 a, glm::dvec2 b, glm::dvec2 c, glm::dvec2 d) {
    return side(a, b, c) * side(a, b, d) <= 0 && side(c, d, a) * side(c, d, b) <= 0 &&
           Box2{glm::min(a, b), glm::max(a, b)}.overlaps({glm::min(c, d), glm::max(c, d)});
}

bool isSimple(std::span<const glm::dvec2> ring) {
    const std::size_t count = ring.size();
    for (std::size_t i = 0; i + 2 < count; ++i) {
        for (std::size_t j = i + 2; j < (i == 0 ? count - 1 : count); ++j) {
            if (segmentsMeet(ring[i], ring[i + 1], ring[j], ring[j + 1 == count ? 0 : j + 1])) return false;
        }
    }
    return true;
}

/// Cuts corners off a simple anticlockwise ring, one at a time. False if it gets stuck.
bool clipEars(std::span<const glm::dvec2> ring, std::vector<std::uint32_t>& triangles) {
    std::array<std::uint32_t, mostQuickPoints> next{};
    std::iota(next.begin(), next.end(), 1);
    next[ring.size() - 1] = 0;
    std::uint32_t a = 0;
    for (std::size_t left = ring.size(), misses = 0; left > 2;) {
        const std::uint32_t b = next[a], c = next[b];
        bool ear = side(ring[a], ring[b], ring[c]) > 0;
        for (std::uint32_t i = next[c]; ear && i != a; i = next[i]) {
            ear = side(ring[a], ring[b], ring[i]) < 0 || side(ring[b], ring[c], ring[i]) < 0 ||
                  side(ring[c], ring[a], ring[i]) < 0;
        }
        if (ear) {
            triangles.insert(triangles.end(), {a, b, c});
            next[a] = c;
            --left;
            misses = 0;
        } else if (++misses > left) {
            return false;
        }
        a = next[a];
    }
    return true;
}

}  // namespace

void triangulate(Polygon& polygon, std::vector<std::uint32_t>& triangles) {
    triangles.clear();
    if (polygon.ringEnds.size() == 1) {
        const std::span<const glm::dvec2> ring = polygon.points;
        if (isConvex(ring)) {
            for (std::uint32_t i = 2; i < ring.size(); ++i) triangles.insert(triangles.end(), {0, i - 1, i});
            return;
        }
        if (ring.size() <= mostQuickPoints && signedArea(ring) > 0 && isSimple(ring) && clipEars(ring, triangles)) {
            return;
        }
    }
    repairAndTriangulate(polygon, triangles);
}

}  // namespace hw
