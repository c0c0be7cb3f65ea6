#include "flood/surface_mesh.hpp"

#include <gtest/gtest.h>

#include <map>
#include <numbers>

#include "support/formula_flood.hpp"

namespace hw::test {
namespace {

constexpr std::uint32_t cells = 128;
constexpr std::size_t allTriangles = std::size_t{2} * cells * cells;

SurfaceMesh surfaceOf(const Flood& flood, std::uint32_t cell = 0, SurfaceTolerance tolerance = {0.012, 0}) {
    const auto step = flood.step(0);
    return buildSurface(flood, *step, *step, cell, tolerance);
}

/// Calls `visit(point, level)` at points spread over every triangle.
template <class Visit>
void forPointsOn(const SurfaceMesh& surface, const IndexedMesh& mesh, Visit visit) {
    for (std::size_t index = 0; index < surface.indices.size(); index += 3) {
        for (const glm::dvec3& weights :
             {glm::dvec3(1, 1, 1) / 3.0, {0.48, 0.48, 0.04}, {0.04, 0.48, 0.48}, {0.48, 0.04, 0.48}}) {
            glm::dvec3 point;
            for (int corner = 0; corner < 3; ++corner) {
                const SurfaceVertex& vertex = surface.vertices[surface.indices[index + corner]];
                point += weights[corner] * glm::dvec3(glm::dvec2(vertex.position) * mesh.gridUnit(), vertex.level.x);
            }
            visit(mesh.origin() + glm::dvec2(point), point.z);
        }
    }
}

TEST(SurfaceMesh, ASlopingPlaneNeedsFewTrianglesAndStaysExact) {
    const auto plane = [](glm::dvec2 point, std::size_t) { return 0.01 * point.x; };
    const auto flood = formulaFlood(shakenSquare(2000, cells), plane);
    const SurfaceMesh surface = surfaceOf(*flood);
    EXPECT_LT(surface.indices.size() / 3, allTriangles / 3);
    forPointsOn(surface, flood->mesh(),
                [&](glm::dvec2 point, double level) { ASSERT_NEAR(level, plane(point, 0), 1e-4); });
}

TEST(SurfaceMesh, StaysWithinItsToleranceOfKinksStepsAndSwells) {
    const auto flood = formulaFlood(shakenSquare(2000, cells), [](glm::dvec2 point, std::size_t) {
        return 0.0004 * std::abs(point.x - 1000) + (point.y > 1430 ? 0.5 : 0) + 0.05 * std::sin(point.y / 300);
    });
    for (const double tolerance : {0.012, 0.12}) {
        const SurfaceMesh surface = surfaceOf(*flood, 0, {tolerance, 0});
        EXPECT_LT(surface.indices.size() / 3, allTriangles / 2);
        forPointsOn(surface, flood->mesh(), [&](glm::dvec2 point, double level) {
            ASSERT_NEAR(level, flood->sample(point, 0).value().level.value(), tolerance);
        });
    }
}

TEST(SurfaceMesh, NeverCoversADryTriangleHoweverLooseItsTolerance) {
    const auto flood = formulaFlood(shakenSquare(2000, cells), [](glm::dvec2 point, std::size_t) {
        const bool dry = glm::distance(point, {700, 1200}) < 22 || std::abs(point.x + 0.3 * point.y - 1700) < 18;
        return dry ? NAN : 1;
    });
    const SurfaceMesh surface = surfaceOf(*flood, 0, {100, 1e9});
    EXPECT_LT(surface.indices.size() / 3, allTriangles / 2);
    forPointsOn(surface, flood->mesh(),
                [&](glm::dvec2 point, double) { ASSERT_GT(flood->sample(point, 0).value().wetness, 0); });
}

TEST(SurfaceMesh, MergesOnlyFlowsWithinFifteenDegreesOfOneAnother) {
    const auto trianglesWith = [](double degrees) {
        bool odd = false;
        const auto flood = formulaFlood(
            shakenSquare(2000, cells, 0), [](glm::dvec2, std::size_t) { return 1; },
            [&](glm::dvec2, std::size_t) {
                const double angle = 3 + ((odd = !odd) ? degrees * std::numbers::pi / 180 : 0);
                return glm::dvec2(std::cos(angle), std::sin(angle));
            });
        return surfaceOf(*flood).indices.size() / 3;
    };
    EXPECT_LT(trianglesWith(14), allTriangles / 3);
    EXPECT_EQ(trianglesWith(16), allTriangles);
}

TEST(SurfaceMesh, PiecesOfDifferentSizeAndToleranceShareEveryInnerEdge) {
    const auto flood = formulaFlood(shakenSquare(2000, cells),
                                    [](glm::dvec2 point, std::size_t) { return 0.1 * std::sin(point.x / 400); });
    const IndexedMesh& mesh = flood->mesh();
    const std::uint32_t first = mesh.cells()[0].firstChild;
    std::vector<SurfaceMesh> pieces = {surfaceOf(*flood, first, {0.1, 0}), surfaceOf(*flood, first + 1, {0.001, 0}),
                                       surfaceOf(*flood, first + 3, {0.01, 0})};
    for (std::uint32_t child = 0; child < 4; ++child)
        pieces.push_back(surfaceOf(*flood, mesh.cells()[first + 2].firstChild + child));

    using End = std::tuple<int, int, float>;
    std::map<std::pair<End, End>, int> uses;
    for (const SurfaceMesh& piece : pieces) {
        const auto end = [&](std::size_t index) {
            const SurfaceVertex& vertex = piece.vertices[piece.indices[index]];
            return End(vertex.position.x, vertex.position.y, vertex.level.x);
        };
        for (std::size_t index = 0; index < piece.indices.size(); ++index) {
            ++uses[std::minmax({end(index), end(index % 3 == 2 ? index - 2 : index + 1)})];
        }
    }
    EXPECT_EQ(std::ranges::count_if(uses, [](const auto& edge) { return edge.second % 2 == 1; }), 4 * cells);
}

}  // namespace
}  // namespace hw::test
