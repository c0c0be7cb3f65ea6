#include <gtest/gtest.h>

#include <thread>

#include "support/formula_flood.hpp"

namespace hw::test {
namespace {

/// Nodes at (0, 0), (10, 0) and (0, 10), whose bed is -1, -1 and 5 m. `levels[step]` gives each one's level.
std::shared_ptr<Flood> oneTriangle(const std::vector<glm::dvec3>& levels) {
    return formulaFlood({{{0, 0}, {10, 0}, {0, 10}}, {-1, -1, 5}, {{0, 1, 2}}},
                        [levels](glm::dvec2 node, std::size_t step) {
                            return levels.at(step)[node.x > 0 ? 1 : node.y > 0 ? 2 : 0];
                        });
}

double levelAt(const Flood& flood, glm::dvec2 point, double time) {
    return flood.sample(point, time).value_or(FloodSample()).level.value_or(NAN);
}

TEST(Flood, APlaneIsFoundExactlyAtAnyPointAndMoment) {
    const auto plane = [](glm::dvec2 point, double step) { return 0.002 * point.x - 0.001 * point.y + 0.5 * step; };
    const auto flood = formulaFlood(shakenSquare(1000, 60), plane);
    std::mt19937 random(1);
    std::uniform_real_distribution<double> across(0, 1000);
    for (int trial = 0; trial < 3000; ++trial) {
        const glm::dvec2 point{across(random), across(random)};
        ASSERT_NEAR(levelAt(*flood, point, 130), plane(point, 1.3), 1e-5);
    }
    EXPECT_NEAR(levelAt(*flood, {1000, 1000}, 0), 1, 1e-5);
    EXPECT_FALSE(flood->sample({1000.1, 500}, 0));
    EXPECT_FALSE(flood->sample({NAN, 500}, 0));
}

TEST(Flood, ADryNodeNeitherLiftsNorLowersTheLevel) {
    const auto flood = oneTriangle({{2, 2, NAN}, {1, 3, NAN}});
    EXPECT_DOUBLE_EQ(levelAt(*flood, {1, 7}, 0), 2);
    EXPECT_DOUBLE_EQ(levelAt(*flood, {0, 7}, 100), 1);
    EXPECT_DOUBLE_EQ(levelAt(*flood, {3, 7}, 100), 3);
}

TEST(Flood, WaterStopsAQuarterOfTheWayFromADryNode) {
    const auto flood = oneTriangle({{2, 2, NAN}});
    EXPECT_DOUBLE_EQ(levelAt(*flood, {1, 7.49}, 0), 2);
    EXPECT_TRUE(std::isnan(levelAt(*flood, {1, 7.51}, 0)));
}

TEST(Flood, ANodeThatIsWettingRisesFromItsNeighboursLevelOrElseFromItsBed) {
    EXPECT_DOUBLE_EQ(levelAt(*oneTriangle({{2, 4, NAN}, {7, 7, 7}}), {0, 10}, 50), (3 + 7) / 2.0);
    EXPECT_DOUBLE_EQ(levelAt(*oneTriangle({{NAN, NAN, NAN}, {7, 7, 7}}), {0, 10}, 50), (5 + 7) / 2.0);
}

TEST(Flood, ReadsOnlyTheStepsAskedForAndKeepsFew) {
    const auto flood = formulaFlood(shakenSquare(10, 2), [](glm::dvec2, std::size_t step) { return step; });
    EXPECT_EQ(readsOf(*flood), 0);
    EXPECT_DOUBLE_EQ(levelAt(*flood, {5, 5}, 700), 7);
    EXPECT_EQ(readsOf(*flood), 1);
    int held = 0;
    for (std::size_t step = 0; step < 40; ++step) flood->step(step);
    for (std::size_t step = 0; step < 40; ++step) held += flood->holds(step) ? 1 : 0;
    EXPECT_EQ(held, 6);
}

TEST(Flood, ThreadsThatWantOneStepReadItOnce) {
    const auto flood = formulaFlood(shakenSquare(10, 200), [](glm::dvec2, std::size_t) { return 1; });
    {
        std::array<std::jthread, 8> threads;
        for (std::jthread& thread : threads) thread = std::jthread([&] { flood->step(3); });
    }
    EXPECT_EQ(readsOf(*flood), 1);
}

TEST(IndexedMesh, KnowsItsOutline) {
    const IndexedMesh mesh(shakenSquare(100, 20), {});
    for (std::uint32_t node = 0; node < mesh.nodes().size(); ++node) {
        const glm::dvec2 fromCentre = glm::abs(mesh.nodes()[node] - 50.0);
        ASSERT_EQ(mesh.onBorder(node), std::max(fromCentre.x, fromCentre.y) == 50);
    }
}

}  // namespace
}  // namespace hw::test
