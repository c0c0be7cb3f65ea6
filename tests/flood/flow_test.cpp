#include <gtest/gtest.h>

#include <numbers>

#include "flood/waves.hpp"
#include "support/formula_flood.hpp"

namespace hw::test {
namespace {

constexpr double turn = 2 * std::numbers::pi;

double level(glm::dvec2 /*point*/, std::size_t /*step*/) {
    return 1;
}

/// A square kilometre whose triangles are some hundred times finer at the origin than at the far corner.
Mesh gradedSquare() {
    Mesh mesh = shakenSquare(1, 48, 0);
    for (glm::dvec2& node : mesh.nodes) node = node * node * 1000.0;
    return mesh;
}

glm::dvec2 shear(glm::dvec2 point, std::size_t /*step*/) {
    return {0.002 * point.y, 1 - 0.001 * point.x};
}

TEST(FlowQuadtree, IsAsFineAsTheModelAndBalanced) {
    const IndexedMesh mesh(gradedSquare(), {});
    const auto leaves = FlowQuadtree(mesh, {0, 0}, 1000, 9).leaves();
    const auto boxOf = [](const FlowQuadtree::Address& leaf) {
        const double side = 1000.0 / (1 << leaf.level);
        return Box2{glm::dvec2(leaf.index) * side, glm::dvec2(leaf.index + 1) * side};
    };
    for (const auto& leaf : leaves) {
        const Box2 box = boxOf(leaf);
        if (box.contains({0, 0})) {
            EXPECT_EQ(leaf.level, 9);
        }
        // The triangles there are 41 m wide.
        if (box.contains({999, 999})) {
            EXPECT_EQ(box.size().x, 31.25);
        }
        const auto muchFiner = [&](const auto& other) {
            return other.level > leaf.level + 1 && boxOf(other).overlaps(box);
        };
        ASSERT_TRUE(std::ranges::none_of(leaves, muchFiner));
    }
}

TEST(FlowQuadtree, ReconstructsALinearFlowAcrossLevels) {
    const auto flood = formulaFlood(gradedSquare(), level, shear);
    const FlowQuadtree tree(flood->mesh(), {0, 0}, 1000, 9);
    const auto values = tree.velocities(*flood->step(0));
    std::mt19937 random(3);
    std::uniform_real_distribution<double> inner(70, 930);
    for (int trial = 0; trial < 2000; ++trial) {
        const glm::dvec2 point{inner(random), inner(random)};
        ASSERT_LT(glm::distance(glm::dvec2(tree.reconstruct(values, point, 3 + trial % 7)), shear(point, 0)), 1e-5);
    }
}

TEST(FlowQuadtree, DryNodesDoNotSlowTheFlowBesideThem) {
    const auto flood = formulaFlood(
        shakenSquare(1000, 40), [](glm::dvec2 point, std::size_t) { return point.x < 500 ? 1 : NAN; },
        [](glm::dvec2, std::size_t) { return glm::dvec2(0, 2); });
    const FlowQuadtree tree(flood->mesh(), {0, 0}, 1000, 8);
    const auto values = tree.velocities(*flood->step(0));
    for (int x = 400; x < 515; x += 5) EXPECT_NEAR(tree.reconstruct(values, {x, 333}, 8).y, 2, 1e-5);
    EXPECT_TRUE(std::isnan(tree.reconstruct(values, {900, 333}, 8).y));
}

TEST(Waves, PatchesInAUniformCurrentAreOnePlaneWave) {
    const double angle = 5 * turn / WAVE_DIRECTIONS;
    const auto flood = formulaFlood(shakenSquare(3000, 30), level, [&](glm::dvec2, std::size_t step) {
        return glm::dvec2(std::cos(angle + 0.05), std::sin(angle + 0.05)) * (step == 0 ? 1.5 : 0.0);
    });
    const WaveTileAddress tile{3, {7, 11}};
    const auto points = steerWaves(*flood, flowUnder(flood->mesh(), tile), tile, *flood->step(0), *flood->step(1));
    for (int index = 0; index < std::ssize(points); ++index) {
        const glm::dvec2 point =
            tile.index * WAVE_TILE_POINTS + glm::ivec2(index % WAVE_TILE_POINTS, index / WAVE_TILE_POINTS);
        const double phase = static_cast<double>(points[index] / WAVE_DIRECTIONS % WAVE_PHASES) / WAVE_PHASES;
        ASSERT_EQ(points[index] % WAVE_DIRECTIONS, 5U);
        ASSERT_NEAR(std::remainder(phase - point.x * std::cos(angle) - point.y * std::sin(angle), 1.0), 0, 0.002);
        ASSERT_EQ(points[index] >> 16U, 0U) << "still water has no waves";
    }
}

TEST(Waves, NeverFoldOverOrDoubleOneAnother) {
    double steepness = 0;
    for (int octave = 0; octave < WAVE_OCTAVES; ++octave) {
        steepness += WaveOctave::number(octave).steepness;
        if (octave == 0) continue;
        EXPECT_GT(std::abs(WaveOctave::number(octave).lengthM / WaveOctave::number(octave - 1).lengthM - 2), 0.1);
    }
    EXPECT_LT(steepness, 1);
}

}  // namespace
}  // namespace hw::test
