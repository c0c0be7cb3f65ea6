#include "flood/indexed_mesh.hpp"

#include <tbb/parallel_for.h>
#include <tbb/parallel_sort.h>

#include <algorithm>
#include <cmath>
#include <numeric>

namespace hw {
namespace {

constexpr std::uint32_t nodesPerLeaf = 8;
/// How far outside a triangle a point may lie, as a share of its size: coordinates are often typed with few digits.
constexpr double outlineTolerance = 1e-5;

std::uint64_t spreadBits(std::uint64_t bits) {
    bits = (bits | bits << 16U) & 0x0000ffff0000ffffULL;
    bits = (bits | bits << 8U) & 0x00ff00ff00ff00ffULL;
    bits = (bits | bits << 4U) & 0x0f0f0f0f0f0f0f0fULL;
    bits = (bits | bits << 2U) & 0x3333333333333333ULL;
    return (bits | bits << 1U) & 0x5555555555555555ULL;
}

double twiceArea(const std::vector<glm::dvec2>& nodes, const Triangle& triangle) {
    const glm::dvec2 ab = nodes[triangle[1]] - nodes[triangle[0]];
    const glm::dvec2 ac = nodes[triangle[2]] - nodes[triangle[0]];
    return std::abs(ab.x * ac.y - ab.y * ac.x);
}

std::uint32_t scramble(std::uint32_t node) {
    return static_cast<std::uint32_t>((node + 1ULL) * 0x9e3779b97f4a7c15ULL >> 32U);
}

}  // namespace

IndexedMesh::IndexedMesh(Mesh mesh, std::span<const std::uint32_t> sourceNode) : mesh_(std::move(mesh)) {
    for (const glm::dvec2& node : mesh_.nodes) bounds_.add(node);
    if (!bounds_.empty()) side_ = std::max({bounds_.size().x, bounds_.size().y, 1e-6}) * (1 + 1e-6);

    cells_.reserve(mesh_.nodes.size() / 2);
    cells_.push_back({.endNode = static_cast<std::uint32_t>(mesh_.nodes.size())});
    split(0, 0, sortNodes(sourceNode));
    measureCells(sortTriangles());
}

std::vector<std::uint64_t> IndexedMesh::sortNodes(std::span<const std::uint32_t> sourceNode) {
    const std::size_t count = mesh_.nodes.size();
    std::vector<std::pair<std::uint64_t, std::uint32_t>> order(count);
    tbb::parallel_for(std::size_t{0}, count, [&](std::size_t node) {
        const glm::ivec2 grid = toGrid(mesh_.nodes[node]);
        order[node] = {spreadBits(grid.x) | spreadBits(grid.y) << 1U, static_cast<std::uint32_t>(node)};
    });
    tbb::parallel_sort(order);

    std::vector<std::uint64_t> codes(count);
    std::vector<std::uint32_t> newIndex(count);
    std::vector<glm::dvec2> nodes(count);
    std::vector<float> bed(count);
    sourceNode_.resize(count);
    tbb::parallel_for(std::size_t{0}, count, [&](std::size_t node) {
        const std::uint32_t old = order[node].second;
        codes[node] = order[node].first;
        newIndex[old] = static_cast<std::uint32_t>(node);
        nodes[node] = mesh_.nodes[old];
        bed[node] = mesh_.bed[old];
        sourceNode_[node] = sourceNode.empty() ? old : sourceNode[old];
    });
    mesh_.nodes = std::move(nodes);
    mesh_.bed = std::move(bed);
    tbb::parallel_for(std::size_t{0}, mesh_.triangles.size(), [&](std::size_t index) {
        Triangle& triangle = mesh_.triangles[index];
        for (std::uint32_t& node : triangle) node = newIndex[node];
        std::rotate(triangle.begin(), std::min_element(triangle.begin(), triangle.end()), triangle.end());
        if (twiceArea(mesh_.nodes, triangle) == 0) triangle[1] = triangle[0];
    });
    std::erase_if(mesh_.triangles, [](const Triangle& triangle) { return triangle[0] == triangle[1]; });
    return codes;
}

std::vector<std::uint32_t> IndexedMesh::sortTriangles() {
    std::vector<std::uint32_t> first(mesh_.nodes.size() + 2);
    for (const Triangle& triangle : mesh_.triangles) ++first[triangle[0] + 2];
    std::partial_sum(first.begin(), first.end(), first.begin());
    std::vector<Triangle> sorted(mesh_.triangles.size());
    for (const Triangle& triangle : mesh_.triangles) sorted[first[triangle[0] + 1]++] = triangle;
    mesh_.triangles = std::move(sorted);
    return first;
}

void IndexedMesh::split(std::uint32_t index, int depth, const std::vector<std::uint64_t>& codes) {
    if (cells_[index].nodeCount() <= nodesPerLeaf || depth == gridBits) return;
    const auto firstChild = static_cast<std::uint32_t>(cells_.size());
    const int shift = 2 * (gridBits - 1 - depth);
    auto begin = codes.begin() + cells_[index].firstNode;
    const auto last = codes.begin() + cells_[index].endNode;
    cells_[index].firstChild = firstChild;
    for (std::uint64_t quadrant = 0; quadrant < 4; ++quadrant) {
        const auto end =
            std::partition_point(begin, last, [&](std::uint64_t code) { return (code >> shift & 3U) <= quadrant; });
        cells_.push_back({.firstNode = static_cast<std::uint32_t>(begin - codes.begin()),
                          .endNode = static_cast<std::uint32_t>(end - codes.begin())});
        begin = end;
    }
    for (std::uint32_t child = 0; child < 4; ++child) split(firstChild + child, depth + 1, codes);
}

void IndexedMesh::measureCells(const std::vector<std::uint32_t>& firstTriangle) {
    // Around an inner node every neighbour is met twice, so their marks cancel.
    std::vector<std::uint32_t> unpaired(nodes().size());
    std::vector<float> longestSquared(nodes().size());
    for (const Triangle& triangle : triangles()) {
        const auto squared = [&](int from, int to) {
            const glm::dvec2 edge = nodes()[triangle[from]] - nodes()[triangle[to]];
            return static_cast<float>(glm::dot(edge, edge));
        };
        const float longest = std::max({squared(0, 1), squared(1, 2), squared(2, 0)});
        const std::uint32_t marks = scramble(triangle[0]) ^ scramble(triangle[1]) ^ scramble(triangle[2]);
        for (const std::uint32_t node : triangle) {
            unpaired[node] ^= marks ^ scramble(node);
            longestSquared[node] = std::max(longestSquared[node], longest);
        }
    }
    onBorder_.resize(nodes().size());

    tbb::parallel_for(std::size_t{0}, cells_.size(), [&](std::size_t index) {
        Cell& cell = cells_[index];
        cell.firstTriangle = firstTriangle[cell.firstNode];
        cell.endTriangle = firstTriangle[cell.endNode];
        if (cell.firstChild != 0) return;
        for (std::uint32_t node = cell.firstNode; node < cell.endNode; ++node) {
            onBorder_[node] = static_cast<std::uint8_t>(unpaired[node] != 0);
            cell.onBorder = cell.onBorder || onBorder(node);
            cell.longestEdge = std::max(cell.longestEdge, std::sqrt(longestSquared[node]));
        }
        Box2 box;
        for (std::uint32_t at = cell.firstTriangle; at < cell.endTriangle; ++at) {
            for (const std::uint32_t node : triangles()[at]) box.add(nodes()[node] - origin());
            cell.finestSize =
                std::min(cell.finestSize, std::sqrt(static_cast<float>(twiceArea(nodes(), triangles()[at]))));
        }
        box = box.grown(cell.longestEdge * outlineTolerance + side_ * std::numeric_limits<float>::epsilon());
        cell.low = box.min;
        cell.high = box.max;
    });

    // Children come after their parents.
    for (auto cell = cells_.rbegin(); cell != cells_.rend(); ++cell) {
        if (cell->firstChild == 0) continue;
        for (const Cell& child : std::span(cells_).subspan(cell->firstChild, 4)) {
            cell->low = glm::min(cell->low, child.low);
            cell->high = glm::max(cell->high, child.high);
            cell->finestSize = std::min(cell->finestSize, child.finestSize);
            cell->longestEdge = std::max(cell->longestEdge, child.longestEdge);
            cell->onBorder = cell->onBorder || child.onBorder;
        }
    }
}

std::optional<IndexedMesh::Location> IndexedMesh::locate(glm::dvec2 point) const {
    std::optional<Location> found;
    double inside = -outlineTolerance;
    walk({point, point}, [&](const Cell& cell) {
        if (cell.firstChild != 0) return inside < 0;
        for (std::uint32_t index = cell.firstTriangle; index < cell.endTriangle && inside < 0; ++index) {
            const glm::dvec3 weights = weightsIn(triangles()[index], point);
            const double least = std::min({weights.x, weights.y, weights.z});
            if (least > inside) {
                inside = least;
                found = {triangles()[index], weights};
            }
        }
        return false;
    });
    if (found) {
        const glm::dvec3 weights = glm::max(found->weights, 0.0);
        found->weights = weights / (weights.x + weights.y + weights.z);
    }
    return found;
}

double IndexedMesh::finestSizeIn(const Box2& area) const {
    float finest = std::numeric_limits<float>::infinity();
    walk(area, [&](const Cell& cell) {
        if (cell.finestSize >= finest) return false;
        const Box2 box = reach(cell);
        if (cell.firstChild != 0 && !(area.contains(box.min) && area.contains(box.max))) return true;
        finest = cell.finestSize;
        return false;
    });
    return finest;
}

}  // namespace hw
