#include "impact/section.hpp"

#include <gtest/gtest.h>

#include "ground/bed_terrain.hpp"
#include "support/formula_flood.hpp"

namespace hw {
namespace {

/// A V-shaped channel along x = 500, 400 m wide and 4 m deep, that flows north at 1.5 m/s.
Scene channel() {
    Mesh mesh = test::shakenSquare(1000, 100, 0);
    for (std::size_t node = 0; node < mesh.nodes.size(); ++node)
        mesh.bed[node] = static_cast<float>(std::abs(mesh.nodes[node].x - 500) / 50 - 4);
    Scene scene;
    scene.flood = test::formulaFlood(
        mesh, [](glm::dvec2 at, std::size_t) { return std::abs(at.x - 500) <= 200 ? 0 : NAN; },
        [](glm::dvec2, std::size_t) { return glm::dvec2(0, 1.5); });
    scene.terrain = bedTerrain(scene.flood);
    return scene;
}

TEST(CrossSection, HasTheChannelsDischargeAlongAnyLineAcrossIt) {
    const Scene scene = channel();
    const CrossSection straight(scene, std::vector<glm::dvec2>{{900, 500}, {100, 500}}, 50);
    EXPECT_NEAR(straight.wetAreaM2, 800, 0.1);
    EXPECT_NEAR(straight.discharge.value(), 1200, 0.1);
    const CrossSection bent(scene, std::vector<glm::dvec2>{{100, 100}, {450, 700}, {450, 700}, {900, 300}}, 50);
    EXPECT_NEAR(bent.discharge.value(), -1200, 1);
    EXPECT_GT(bent.wetAreaM2, 1000);
    EXPECT_NEAR(CrossSection(scene, std::vector<glm::dvec2>{{500, 100}, {500, 900}}, 0).discharge.value(), 0, 1e-9);
}

}  // namespace
}  // namespace hw
