#include "geo/delaunay.hpp"

#include <algorithm>
#include <boost/polygon/voronoi.hpp>
#include <numeric>

namespace hw {
namespace {

bool coverAnArea(std::span<const glm::dvec2> points) {
    if (points.size() < 3) return false;
    const glm::dvec2 along =
        std::ranges::max(points, {}, [&](glm::dvec2 point) { return glm::distance(point, points[0]); }) - points[0];
    return std::ranges::any_of(points, [&](glm::dvec2 point) {
        return std::abs(along.x * (point.y - points[0].y) - along.y * (point.x - points[0].x)) >
               1e-7 * glm::dot(along, along);
    });
}

/// A side is numbered by the corner across from it.
struct Facet {
    std::array<std::uint32_t, 3> corners;
    std::array<int, 3> beyond;  ///< the facet across each side, or -1

    std::pair<std::uint32_t, std::uint32_t> endsOf(int side) const {
        return {corners[(side + 1) % 3], corners[(side + 2) % 3]};
    }
};

using Diagram = boost::polygon::voronoi_diagram<double>;

/// Boost's sweep is exact, but takes integers. Of points within a billionth of the extent, it keeps one.
void sweep(std::span<const glm::dvec2> points, Diagram& diagram) {
    double reach = 0;
    for (const glm::dvec2& point : points) reach = std::max(reach, glm::distance(point, points[0]));
    // With a power of two, a grid of round numbers stays a grid.
    const double scale = std::ldexp(1.0, 29 - std::ilogb(reach));
    boost::polygon::default_voronoi_builder builder;
    for (const glm::dvec2& point : points) {
        const glm::ivec2 whole(glm::round((point - points[0]) * scale));
        builder.insert_point(whole.x, whole.y);
    }
    builder.construct(&diagram);
}

/// The cells that meet at a vertex of the Voronoi diagram are the corners of a facet, or of a fan if they are many.
std::vector<Facet> delaunayOf(std::span<const glm::dvec2> points) {
    Diagram diagram;
    sweep(points, diagram);
    std::vector<Facet> facets;
    // An edge's colour is the side that crosses it, counted from one.
    const auto join = [&](const Diagram::edge_type* edge, std::size_t side) {
        edge->color(3 * (facets.size() - 1) + side + 1);
        const std::size_t other = edge->twin()->color();
        if (other == 0) return;
        facets.back().beyond[side] = static_cast<int>((other - 1) / 3);
        facets[(other - 1) / 3].beyond[(other - 1) % 3] = static_cast<int>(facets.size() - 1);
    };
    const auto cornerOf = [](const Diagram::edge_type* edge) {
        return static_cast<std::uint32_t>(edge->cell()->source_index());
    };
    for (const Diagram::vertex_type& vertex : diagram.vertices()) {
        const Diagram::edge_type* hub = vertex.incident_edge();
        for (const auto* edge = hub->rot_next(); edge->rot_next() != hub; edge = edge->rot_next()) {
            const Diagram::edge_type* next = edge->rot_next();
            const bool opens = edge == hub->rot_next(), closes = next->rot_next() == hub;
            const int index = static_cast<int>(facets.size());
            facets.push_back({{cornerOf(hub), cornerOf(edge), cornerOf(next)},
                              {-1, closes ? -1 : index + 1, opens ? -1 : index - 1}});
            join(next, 0);
            if (closes) join(hub, 1);
            if (opens) join(edge, 2);
        }
    }
    return facets;
}

/// The median length of the sides at each point.
std::vector<double> spacingsOf(std::span<const glm::dvec2> points, std::span<const Facet> facets) {
    std::vector<std::pair<std::uint32_t, float>> sides;
    for (std::size_t i = 0; i < facets.size(); ++i) {
        for (int side = 0; side < 3; ++side) {
            if (facets[i].beyond[side] > static_cast<int>(i)) continue;
            const auto [from, to] = facets[i].endsOf(side);
            for (const std::uint32_t end : {from, to}) sides.emplace_back(end, glm::distance(points[from], points[to]));
        }
    }
    std::ranges::sort(sides);
    std::vector<double> spacings(points.size());
    for (auto first = sides.begin(); first != sides.end();) {
        const auto end = std::find_if(first, sides.end(), [&](const auto& side) { return side.first != first->first; });
        spacings[first->first] = first[(end - first) / 2].second;
        first = end;
    }
    return spacings;
}

}  // namespace

std::vector<std::array<std::uint32_t, 3>> triangulatePoints(std::span<const glm::dvec2> points) {
    if (!coverAnArea(points)) return {};
    const std::vector<Facet> facets = delaunayOf(points);
    const std::vector<double> spacings = spacingsOf(points, facets);

    // A side at the edge goes if it is long for either of its ends. One within must be very long for both.
    constexpr double atEdge = 2.5, within = 4;
    std::vector<bool> gone(facets.size());
    std::vector<int> doubted(facets.size());
    std::iota(doubted.begin(), doubted.end(), 0);
    while (!doubted.empty()) {
        const int index = doubted.back();
        doubted.pop_back();
        for (int side = 0; index >= 0 && side < 3 && !gone[index]; ++side) {
            const auto [from, to] = facets[index].endsOf(side);
            const int beyond = facets[index].beyond[side];
            const auto [least, most] = std::minmax(spacings[from], spacings[to]);
            gone[index] =
                glm::distance(points[from], points[to]) > (beyond < 0 || gone[beyond] ? atEdge * least : within * most);
            if (gone[index]) doubted.insert(doubted.end(), facets[index].beyond.begin(), facets[index].beyond.end());
        }
    }
    std::vector<std::array<std::uint32_t, 3>> triangles;
    for (std::size_t i = 0; i < facets.size(); ++i) {
        if (!gone[i]) triangles.push_back(facets[i].corners);
    }
    return triangles;
}

}  // namespace hw
