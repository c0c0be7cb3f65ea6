#pragma once

#include <optional>
#include <span>

#include "flood/flood_source.hpp"

namespace hw {

/// A model's mesh, sorted along a Z-curve under a quadtree, so that any square of the tree owns one run of nodes and
/// one run of triangles. A triangle belongs to the square that holds its first node.
class IndexedMesh {
public:
    /// Positions on the root square are also given as integers of this many bits, which subtract exactly.
    static constexpr int gridBits = 30;

    struct Cell {
        std::uint32_t firstNode = 0, endNode = 0;
        std::uint32_t firstTriangle = 0, endTriangle = 0;
        /// Of four, in the order south-west, south-east, north-west, north-east; zero for a leaf.
        std::uint32_t firstChild = 0;
        glm::vec2 low{std::numeric_limits<float>::infinity()};  ///< the box of its triangles, from origin()
        glm::vec2 high{-std::numeric_limits<float>::infinity()};
        float finestSize = std::numeric_limits<float>::infinity();  ///< of its triangles: the root of twice the area
        float longestEdge = 0;                                      ///< of the triangles that touch its nodes
        bool onBorder = false;                                      ///< a node lies on the mesh's outline

        std::uint32_t nodeCount() const { return endNode - firstNode; }
    };

    struct Location {
        Triangle nodes;
        glm::dvec3 weights;
    };

    /// `sourceNode` is each node's index in the file, or empty. Triangles with no area are dropped.
    IndexedMesh(Mesh mesh, std::span<const std::uint32_t> sourceNode);

    const std::vector<glm::dvec2>& nodes() const { return mesh_.nodes; }
    const std::vector<float>& bed() const { return mesh_.bed; }
    const std::vector<Triangle>& triangles() const { return mesh_.triangles; }
    const std::vector<std::uint32_t>& sourceNode() const { return sourceNode_; }
    bool onBorder(std::uint32_t node) const { return onBorder_[node] != 0; }
    const Box2& bounds() const { return bounds_; }

    /// The root is first.
    const std::vector<Cell>& cells() const { return cells_; }
    glm::dvec2 origin() const { return bounds_.min; }
    double side() const { return side_; }
    double gridUnit() const { return side_ / (1 << gridBits); }
    glm::ivec2 toGrid(glm::dvec2 point) const { return glm::ivec2((point - origin()) / gridUnit()); }
    Box2 reach(const Cell& cell) const { return {origin() + glm::dvec2(cell.low), origin() + glm::dvec2(cell.high)}; }

    /// The triangle that holds the point, allowing for rounding at the outline.
    std::optional<Location> locate(glm::dvec2 point) const;
    /// The same, and quicker if it lies in the triangle of `near`.
    std::optional<Location> locate(glm::dvec2 point, const std::optional<Location>& near) const {
        const glm::dvec3 weights = near ? weightsIn(near->nodes, point) : glm::dvec3(0);
        return weights.x > 0 && weights.y > 0 && weights.z > 0 ? Location{near->nodes, weights} : locate(point);
    }
    /// The size of the finest triangles in or near `area`; infinite if there are none.
    double finestSizeIn(const Box2& area) const;

    /// Calls `visit(cell)` for each cell whose triangles may touch `area`, going on to its children if that returns
    /// true.
    template <class Visit>
    void walk(const Box2& area, Visit visit, std::uint32_t index = 0) const {
        const Cell& cell = cells_[index];
        const glm::dvec2 low = area.min - origin();
        const glm::dvec2 high = area.max - origin();
        if (!(low.x <= cell.high.x && low.y <= cell.high.y && high.x >= cell.low.x && high.y >= cell.low.y)) return;
        if (!visit(cell) || cell.firstChild == 0) return;
        for (std::uint32_t child = 0; child < 4; ++child) walk(area, visit, cell.firstChild + child);
    }

    /// The point's barycentric weights in the triangle; one or two are negative if it lies outside.
    glm::dvec3 weightsIn(const Triangle& triangle, glm::dvec2 point) const {
        const glm::dvec2 a = nodes()[triangle[0]] - point;
        const glm::dvec2 b = nodes()[triangle[1]] - point;
        const glm::dvec2 c = nodes()[triangle[2]] - point;
        const glm::dvec3 areas(b.x * c.y - b.y * c.x, c.x * a.y - c.y * a.x, a.x * b.y - a.y * b.x);
        return areas * (1 / (areas.x + areas.y + areas.z));
    }

private:
    std::vector<std::uint64_t> sortNodes(std::span<const std::uint32_t> sourceNode);
    std::vector<std::uint32_t> sortTriangles();
    void split(std::uint32_t index, int depth, const std::vector<std::uint64_t>& codes);
    void measureCells(const std::vector<std::uint32_t>& firstTriangle);

    Mesh mesh_;
    std::vector<std::uint32_t> sourceNode_;
    std::vector<std::uint8_t> onBorder_;
    Box2 bounds_;
    double side_ = 1;
    std::vector<Cell> cells_;
};

}  // namespace hw
