#include "flood/calm_squares.hpp"

#include <algorithm>
#include <numbers>

namespace hw {
namespace {

using Cell = IndexedMesh::Cell;

constexpr double mostTurn = 15 * std::numbers::pi / 180;
/// Slower water has no direction worth keeping.
constexpr float slackSpeed = 0.05F;
/// In the shallows a small error in level moves the waterline far, so the tolerance shrinks with the depth.
constexpr float toleranceByDepth = 0.02F;
constexpr float roundingM = 0.0005F;

/// A square and its eight neighbours, row by row. Where the tree ends sooner, a neighbour is the leaf that covers it.
using Neighbourhood = std::array<const Cell*, 9>;

class Search {
public:
    Search(const IndexedMesh& mesh, const FloodStep& before, const FloodStep& after, std::uint32_t within,
           const SurfaceTolerance& tolerance)
        : mesh_(mesh), steps_{&before}, within_(mesh.cells()[within]), tolerance_(tolerance) {
        if (&after != &before) steps_.push_back(&after);
    }

    void visit(const Neighbourhood& around, double side, std::vector<std::uint32_t>& calm) const {
        const Cell& cell = *around[4];
        if (cell.nodeCount() < 2 || cell.endNode <= within_.firstNode || cell.firstNode >= within_.endNode) return;
        if (cell.nodeCount() <= within_.nodeCount()) {
            if (isDry(cell)) return;
            if (isCalm(around, side)) {
                calm.push_back(static_cast<std::uint32_t>(&cell - mesh_.cells().data()));
                return;
            }
        }
        if (cell.firstChild == 0) return;
        for (int child = 0; child < 4; ++child) visit(descend(around, child), side / 2, calm);
    }

private:
    Neighbourhood descend(const Neighbourhood& around, int child) const {
        Neighbourhood inner{};
        for (int index = 0; index < 9; ++index) {
            // Counted in children, from the neighbourhood's south-west corner.
            const int x = 1 + child % 2 + index % 3;
            const int y = 1 + child / 2 + index / 3;
            const Cell* parent = around[y / 2 * 3 + x / 2];
            const bool split = parent != nullptr && parent->firstChild != 0;
            inner[index] = split ? &mesh_.cells()[parent->firstChild + y % 2 * 2 + x % 2] : parent;
        }
        return inner;
    }

    bool isDry(const Cell& cell) const {
        const auto levels = std::span(steps_[0]->level).subspan(cell.firstNode, cell.nodeCount());
        return std::ranges::all_of(levels, [](float level) { return std::isnan(level); });
    }

    bool isCalm(const Neighbourhood& around, double side) const {
        const auto unfit = [&](const Cell* cell) {
            return cell == nullptr || cell->onBorder || cell->longestEdge > side;
        };
        if (std::ranges::any_of(around, unfit)) return false;
        return std::ranges::all_of(steps_, [&](const FloodStep* step) {
            return isPlanar(around, *step) && (side < tolerance_.blindToFlowBelowM || flowsOneWay(*around[4], *step));
        });
    }

    /// The least-squares slope through a few nodes of each square. It is NaN if one of them is dry.
    glm::dvec2 estimateSlope(const Neighbourhood& around, const FloodStep& step, glm::dvec2 origin) const {
        double count = 0;
        glm::dvec3 sum;
        glm::dvec3 alongX;
        glm::dvec3 alongY;
        for (const Cell* cell : around) {
            const std::uint32_t stride = cell->nodeCount() / 3 + 1;
            for (std::uint32_t node = cell->firstNode; node < cell->endNode; node += stride, ++count) {
                const glm::dvec3 point(mesh_.nodes()[node] - origin, step.level[node]);
                sum += point;
                alongX += point * point.x;
                alongY += point * point.y;
            }
        }
        alongX -= sum * (sum.x / count);
        alongY -= sum * (sum.y / count);
        return glm::dvec2(alongX.z * alongY.y - alongY.z * alongX.y, alongY.z * alongX.x - alongX.z * alongY.x) /
               (alongX.x * alongY.y - alongX.y * alongY.x);
    }

    bool isPlanar(const Neighbourhood& around, const FloodStep& step) const {
        const glm::dvec2 origin = mesh_.nodes()[around[4]->firstNode];
        const glm::dvec2 slope = estimateSlope(around, step, origin);
        // A sparse pass first finds most failures sooner.
        for (const std::uint32_t stride : {37U, 1U}) {
            double low = std::numeric_limits<double>::infinity();
            double high = -low;
            auto tolerance = static_cast<float>(tolerance_.levelM);
            for (const Cell* cell : around) {
                for (std::uint32_t node = cell->firstNode; node < cell->endNode; node += stride) {
                    const double residual = step.level[node] - glm::dot(slope, mesh_.nodes()[node] - origin);
                    low = std::min(low, residual);
                    high = std::max(high, residual);
                    tolerance = std::min(tolerance, (step.level[node] - mesh_.bed()[node]) * toleranceByDepth);
                    if (std::isnan(residual) || high - low > std::max(tolerance, roundingM)) return false;
                }
            }
        }
        return true;
    }

    static bool flowsOneWay(const Cell& cell, const FloodStep& step) {
        if (step.velocity.empty()) return true;
        glm::vec2 first;
        float low = 0;
        float high = 0;
        for (const glm::vec2& velocity : std::span(step.velocity).subspan(cell.firstNode, cell.nodeCount())) {
            if (glm::dot(velocity, velocity) < slackSpeed * slackSpeed) continue;
            if (first == glm::vec2()) first = velocity;
            const float along = glm::dot(first, velocity);
            if (along <= 0) return false;
            const float tangent = (first.x * velocity.y - first.y * velocity.x) / along;
            low = std::min(low, tangent);
            high = std::max(high, tangent);
        }
        return std::atan(high) - std::atan(low) <= mostTurn;
    }

    const IndexedMesh& mesh_;
    std::vector<const FloodStep*> steps_;
    const Cell& within_;
    SurfaceTolerance tolerance_;
};

}  // namespace

std::vector<std::uint32_t> findCalmSquares(const IndexedMesh& mesh, const FloodStep& before, const FloodStep& after,
                                           std::uint32_t cell, const SurfaceTolerance& tolerance) {
    Neighbourhood root{};
    root[4] = mesh.cells().data();
    std::vector<std::uint32_t> calm;
    Search(mesh, before, after, cell, tolerance).visit(root, mesh.side(), calm);
    return calm;
}

}  // namespace hw
