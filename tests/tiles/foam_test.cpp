#include "tiles/foam.hpp"

#include <gtest/gtest.h>

#include "support/formula_flood.hpp"
#include "support/shore_scene.hpp"

namespace hw {
namespace {

/// 64 cells of a metre from that corner of the shore, under water at 8 m.
std::vector<std::uint8_t> foamFrom(glm::dvec2 corner, const std::function<glm::dvec2(glm::dvec2)>& velocity,
                                   const Buildings* buildings = nullptr) {
    Mesh mesh = test::shakenSquare(1000, 100, 0);
    for (glm::dvec2& node : mesh.nodes) node += test::shoreCorner;
    const auto flood = test::formulaFlood(
        mesh, [](glm::dvec2, std::size_t) { return 8; },
        [&](glm::dvec2 point, std::size_t) { return velocity(point - test::shoreCorner); });
    return foamOn({test::shoreCorner + corner + 0.5, 1, 64, 64}, FloodMoment(*flood, 0), buildings);
}

TEST(Foam, RisesInShearAndNotInWaterThatMovesAsOne) {
    EXPECT_EQ(std::ranges::max(foamFrom({100, 100}, [](glm::dvec2) { return glm::dvec2(2, 1); })), 0);
    EXPECT_EQ(
        std::ranges::max(foamFrom({100, 100}, [](glm::dvec2 at) { return glm::dvec2(130 - at.y, at.x - 130) / 20.0; })),
        0);
    const auto jet = foamFrom({100, 100}, [](glm::dvec2 at) { return glm::dvec2(at.y > 135 ? 2 : 1, 0); });
    EXPECT_GT(jet[35 * 64 + 30], 100);
    EXPECT_EQ(jet[15 * 64 + 30] + jet[55 * 64 + 30], 0);
}

TEST(Foam, GathersAtAWallInMovingWaterAndTrailsDownstream) {
    // The Custom House stands from x = 700 to 740.
    const auto scene = test::shoreScene();
    const auto east = [](glm::dvec2) { return glm::dvec2(1, 0); };
    const auto row = [&](double x, const std::function<glm::dvec2(glm::dvec2)>& velocity) {
        return foamFrom({x, 480}, velocity, scene->buildings.get());
    };
    const auto before = row(640, east), behind = row(740, east);
    EXPECT_GT(before[59], 80);
    EXPECT_EQ(before[54], 0);
    EXPECT_GT(behind[6], behind[20]);
    EXPECT_GT(behind[20], 10);
    EXPECT_EQ(behind[40], 0);
    EXPECT_EQ(std::ranges::max(row(740, [](glm::dvec2) { return glm::dvec2(0); })), 0);
    const auto shifted = row(724, east);
    for (int x = 0; x < 48; ++x) EXPECT_NEAR(shifted[x + 16], behind[x], 1);
}

}  // namespace
}  // namespace hw
