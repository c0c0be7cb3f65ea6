#include "flood/surface_mesh.hpp"

#include <algorithm>
#include <glm/packing.hpp>
#include <unordered_map>

#include "water_rules.h"

namespace hw {
namespace {

constexpr std::uint32_t none = ~0U;

class Builder {
public:
    Builder(const Flood& flood, const FloodStep& before, const FloodStep& after, std::uint32_t cell)
        : flood_(flood),
          mesh_(flood.mesh()),
          steps_{&before, &after},
          cell_(mesh_.cells()[cell]),
          vertexOf_(cell_.nodeCount(), none) {}

    SurfaceMesh build(const std::vector<std::uint32_t>& calmSquares) {
        keepSharedNodes();
        for (const std::uint32_t square : calmSquares) merge(mesh_.cells()[square]);

        std::array<std::vector<std::uint32_t>, 3> byCurve;
        for (const Triangle& triangle :
             std::span(mesh_.triangles()).first(cell_.endTriangle).subspan(cell_.firstTriangle)) {
            if (!everWet(triangle[0]) && !everWet(triangle[1]) && !everWet(triangle[2])) continue;
            const Triangle corners = {vertexFor(triangle[0]), vertexFor(triangle[1]), vertexFor(triangle[2])};
            if (corners[0] == corners[1] || corners[1] == corners[2] || corners[2] == corners[0]) continue;
            const float curve = measure(corners);
            auto& indices = byCurve[curve > CURVED_FAR_M ? 2 : curve > CURVED_NEAR_M ? 1 : 0];
            indices.insert(indices.end(), corners.begin(), corners.end());
        }
        surface_.indices = std::move(byCurve[0]);
        surface_.firstCurvedNear = append(byCurve[1]);
        surface_.firstCurvedFar = append(byCurve[2]);
        surface_.longestEdge = std::sqrt(longestSquared_) * mesh_.gridUnit();
        return std::move(surface_);
    }

private:
    bool owns(std::uint32_t node) const { return node >= cell_.firstNode && node < cell_.endNode; }
    bool everWet(std::uint32_t node) const { return steps_[0]->wet(node) || steps_[1]->wet(node); }

    std::uint32_t append(const std::vector<std::uint32_t>& indices) {
        const auto first = static_cast<std::uint32_t>(surface_.indices.size());
        surface_.indices.insert(surface_.indices.end(), indices.begin(), indices.end());
        return first;
    }

    /// A triangle belongs to its first node, so only earlier cells can have triangles that use this one's nodes.
    void keepSharedNodes() {
        mesh_.walk(mesh_.reach(cell_), [&](const IndexedMesh::Cell& other) {
            if (other.firstNode >= cell_.firstNode) return false;
            if (other.firstChild != 0) return true;
            for (std::uint32_t index = other.firstTriangle; index < other.endTriangle; ++index) {
                for (const std::uint32_t node : mesh_.triangles()[index]) {
                    if (owns(node) && everWet(node)) vertexFor(node);
                }
            }
            return false;
        });
    }

    void merge(const IndexedMesh::Cell& square) {
        const auto merged = static_cast<std::uint32_t>(surface_.vertices.size());
        double count = 0;
        glm::dvec2 position;
        glm::dvec2 level;
        std::array<glm::vec2, 2> velocity;
        for (std::uint32_t node = square.firstNode; node < square.endNode; ++node) {
            std::uint32_t& vertex = vertexOf_[node - cell_.firstNode];
            if (vertex != none) continue;
            vertex = merged;
            ++count;
            position += mesh_.nodes()[node] - mesh_.origin();
            for (int step = 0; step < 2; ++step) {
                level[step] += steps_[step]->level[node];
                velocity[step] += velocityAt(step, node);
            }
        }
        if (count == 0) return;
        const auto share = static_cast<float>(1 / count);
        add(mesh_.origin() + position / count, {velocity[0] * share, velocity[1] * share},
            {.level = level / count,
             .wetness = {SurfaceVertex::wet, SurfaceVertex::wet},
             .freedom = {SurfaceVertex::Free, SurfaceVertex::Free}});
    }

    glm::vec2 velocityAt(int step, std::uint32_t node) const {
        return steps_[step]->velocity.empty() ? glm::vec2() : steps_[step]->velocity[node];
    }

    std::uint32_t vertexFor(std::uint32_t node) {
        std::uint32_t& vertex =
            owns(node) ? vertexOf_[node - cell_.firstNode] : foreign_.try_emplace(node, none).first->second;
        if (vertex == none)
            vertex = add(mesh_.nodes()[node], {velocityAt(0, node), velocityAt(1, node)}, valuesAt(node));
        return vertex;
    }

    SurfaceVertex valuesAt(std::uint32_t node) const {
        SurfaceVertex vertex;
        for (int index = 0; index < 2; ++index) {
            const FloodStep& step = *steps_[index];
            vertex.level[index] = step.levelOrStandIn(mesh_, node);
            // The level of a node that stays dry has no weight. One near the water's keeps its triangles flat.
            if (!everWet(node) && !step.onShore(node))
                vertex.level[index] = steps_[1 - index]->levelOrStandIn(mesh_, node);
            vertex.wetness[index] = step.wet(node) ? SurfaceVertex::wet : 0;
            if (step.wet(node) && !step.onShore(node)) {
                vertex.freedom[index] = mesh_.onBorder(node) ? SurfaceVertex::UpAndDown : SurfaceVertex::Free;
            }
        }
        return vertex;
    }

    std::uint32_t add(glm::dvec2 position, const std::array<glm::vec2, 2>& velocity, SurfaceVertex vertex) {
        vertex.position = mesh_.toGrid(position);
        for (int step = 0; step < 2; ++step) {
            vertex.velocity[step] = glm::packHalf2x16(flood_.toSceneAxes(velocity[step], position));
            surface_.bounds.add(glm::dvec3(position, vertex.level[step]));
        }
        surface_.vertices.push_back(vertex);
        return static_cast<std::uint32_t>(surface_.vertices.size() - 1);
    }

    /// The most that drawing the triangle flat could be wrong by, at any moment between the steps.
    float measure(const Triangle& corners) {
        float curve = 0;
        for (int corner = 0; corner < 3; ++corner) {
            const SurfaceVertex& from = surface_.vertices[corners[corner]];
            const SurfaceVertex& to = surface_.vertices[corners[(corner + 1) % 3]];
            const glm::dvec2 edge(to.position - from.position);
            longestSquared_ = std::max(longestSquared_, glm::dot(edge, edge));
            const glm::vec2 rise = glm::abs(to.level - from.level);
            if (from.wetness != to.wetness) curve = std::max({curve, rise.x, rise.y});
        }
        return curve;
    }

    const Flood& flood_;
    const IndexedMesh& mesh_;
    std::array<const FloodStep*, 2> steps_;
    const IndexedMesh::Cell& cell_;
    std::vector<std::uint32_t> vertexOf_;
    std::unordered_map<std::uint32_t, std::uint32_t> foreign_;
    double longestSquared_ = 0;
    SurfaceMesh surface_;
};

}  // namespace

SurfaceMesh buildSurface(const Flood& flood, const FloodStep& before, const FloodStep& after, std::uint32_t cell,
                         const SurfaceTolerance& tolerance) {
    return Builder(flood, before, after, cell).build(findCalmSquares(flood.mesh(), before, after, cell, tolerance));
}

}  // namespace hw
