#include "city/roof.hpp"

namespace hw {

bool roofSuits(RoofShape shape, const Polygon& outline) {
    if (shape == RoofShape::Flat) return true;
    return outline.ringEnds.size() == 1 && isConvex(outline.points) &&
           (shape == RoofShape::Pyramidal || outline.points.size() == 4);
}

std::vector<RoofTriangle> pitchedRoof(const StoredPart& part, const Polygon& outline) {
    std::vector<RoofTriangle> triangles;
    if (part.shape == RoofShape::Flat) return triangles;
    const std::vector<glm::dvec2>& ring = outline.points;
    const auto corner = [&](std::size_t i) { return glm::dvec3(ring[i % ring.size()], part.eaves()); };

    if (part.shape == RoofShape::Pyramidal) {
        glm::dvec2 sum(0);
        outline.forEachEdge([&](std::uint32_t from, std::uint32_t to) {
            sum += (ring[from] + ring[to]) * glm::distance(ring[from], ring[to]) / 2.0;
        });
        const glm::dvec3 apex(sum / outline.perimeter(), part.top);
        for (std::size_t i = 0; i < ring.size(); ++i) triangles.push_back({{corner(i), corner(i + 1), apex}});
        return triangles;
    }

    const auto sides = [&](std::size_t i) {
        return glm::distance(corner(i), corner(i + 1)) + glm::distance(corner(i + 2), corner(i + 3));
    };
    const std::size_t first = sides(0) >= sides(1) ? 0 : 1;
    const glm::dvec3 a = corner(first), b = corner(first + 1), c = corner(first + 2), d = corner(first + 3);
    const glm::dvec3 start(glm::dvec2(d + a) / 2.0, part.top), end(glm::dvec2(b + c) / 2.0, part.top);
    const bool gabled = part.shape == RoofShape::Gabled;
    // Hips have the pitch of the long sides.
    const double inset = gabled ? 0 : std::min(0.5, sides(first + 1) / 4 / glm::distance(start, end));
    const glm::dvec3 p = glm::mix(start, end, inset), q = glm::mix(end, start, inset);
    triangles = {{{a, b, q}}, {{c, d, p}}, {{b, c, q}, gabled}, {{d, a, p}, gabled}};
    if (inset < 0.5) triangles.insert(triangles.end(), {{{a, q, p}}, {{c, p, q}}});
    return triangles;
}

}  // namespace hw
