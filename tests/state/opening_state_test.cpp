#include "state/opening_state.hpp"

#include <gtest/gtest.h>

#include "ground/bed_terrain.hpp"
#include "support/shore_scene.hpp"

namespace hw {
namespace {

constexpr double fov = 0.785;

/// The box around the pixels of `points`, as shares of the picture.
Box2 onScreen(const Scene& scene, glm::ivec2 size, const std::vector<glm::dvec3>& points) {
    const View view = View::centred(openingState(scene, static_cast<double>(size.x) / size.y, fov).head, size, fov);
    Box2 box;
    for (const glm::dvec3& point : points) box.add(view.pixelOf(point).value() / glm::dvec2(size));
    return box;
}

TEST(OpeningState, IsTheScenesOwnWhereItHasOne) {
    const auto scene = test::shoreScene();
    scene->openingView = {{1, 2, 30}, {1, 102, 30}};
    scene->openingTime = 600;
    const FrameState state = openingState(*scene, 1.5, fov);
    EXPECT_EQ(state.head, (Pose{{1, 2, 30}, 0, 0}));
    EXPECT_EQ(state.floodTime, 600);
}

TEST(OpeningState, LooksAtThePlacesFromTheSeaInTheMiddleOfTheRunWithoutReadingIt) {
    const auto scene = test::shoreScene();
    const FrameState state = openingState(*scene, 16.0 / 9, fov);
    EXPECT_GT(state.head.forward().x, 0.7);
    EXPECT_EQ(state.floodTime, 1200);
    EXPECT_EQ(test::stepsRead(*scene), 0);
    const Box2 seen = onScreen(*scene, {1280, 720}, {test::onShore(420, 200), test::onShore(800, 850, 108)});
    const Box2 screen{{0, 0}, {1, 1}};
    EXPECT_TRUE(screen.contains(seen.min) && screen.contains(seen.max));
}

TEST(OpeningState, FillsThePictureWithABareSceneOfAnySizeAndShape) {
    for (const glm::dvec2& size : {glm::dvec2(1, 0.1), glm::dvec2(300, 4000), glm::dvec2(4e7, 2e7)}) {
        const Mesh mesh{{{0, 0}, {size.x, 0}, size, {0, size.y}}, {0, 0, 0, 0}, {{0, 1, 2}, {0, 2, 3}}};
        Scene scene{.bounds = {{0, 0}, size}};
        scene.flood =
            std::make_shared<Flood>(std::make_unique<test::ShoreSea>(std::vector<float>{1}), PlacedMesh{mesh});
        scene.terrain = bedTerrain(scene.flood);
        for (const glm::ivec2& picture : {glm::ivec2(1280, 720), glm::ivec2(600, 900)}) {
            const Box2 seen = onScreen(scene, picture, {{0, 0, 0}, {size.x, 0, 0}, {size, 0}, {0, size.y, 0}});
            EXPECT_GT(std::min(seen.min.x, seen.min.y), 0);
            EXPECT_LT(std::max(seen.max.x, seen.max.y), 1);
            EXPECT_GT(std::max(seen.size().x, seen.size().y), 0.6);
        }
    }
}

}  // namespace
}  // namespace hw
