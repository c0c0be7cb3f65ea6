#include "scene/picking.hpp"

#include <gtest/gtest.h>

#include "support/shore_scene.hpp"

namespace hw {
namespace {

using test::onShore;

class Picking : public testing::Test {
protected:
    std::optional<Pick> toward(glm::dvec3 eye, glm::dvec3 target, const PickTargets& targets = {}) const {
        return pick(*scene, {eye, glm::normalize(target - eye)}, targets);
    }

    std::shared_ptr<Scene> scene = test::shoreScene();
};

TEST_F(Picking, FindsTheGroundFromAboveFromAfarAndAtAGrazingAngle) {
    const glm::dvec3 target = onShore(600, 100, 4);
    for (const glm::dvec3& eye : {onShore(600, 100, 500), onShore(-9000, -4000, 3000), onShore(10, 100, 1.7)}) {
        const auto hit = toward(eye, target).value();
        EXPECT_EQ(hit.kind, Pick::Kind::Terrain);
        EXPECT_LT(glm::distance(hit.position, target), 1e-3);
        EXPECT_NEAR(hit.distance, glm::distance(eye, target), 1e-3);
    }
}

TEST_F(Picking, MeetsTheWaterAtItsLevelBetweenSteps) {
    const auto hit = toward(onShore(100, 100, 102), onShore(200, 100, 2), {.waterAtTime = 900}).value();
    EXPECT_EQ(hit.kind, Pick::Kind::Water);
    EXPECT_LT(glm::distance(hit.position, onShore(200, 100, 2)), 1e-3);
}

TEST_F(Picking, StopsAtTheNearSideOfAHill) {
    // Due north along x = 800 the ground is 8 m, and the cone adds a metre for each one past y = 750.
    const auto hit = toward(onShore(800, 650, 98), onShore(800, 1000, 98)).value();
    EXPECT_LT(glm::distance(hit.position, onShore(800, 840, 98)), 1e-3);
}

TEST_F(Picking, TakesABuildingBeforeTheGroundBehindItUnlessBuildingsAreLeftOut) {
    const auto wall = toward(onShore(600, 500, 30), onShore(900, 500, 10)).value();
    EXPECT_EQ(wall.kind, Pick::Kind::Building);
    EXPECT_EQ(scene->buildings->describe(wall.building).name, "Custom House");
    EXPECT_NEAR(wall.position.x, onShore(700, 0).x, 0.01);
    EXPECT_NEAR(toward(onShore(600, 500, 30), onShore(900, 500, 10), {.buildings = false}).value().position.x,
                onShore(900, 0).x, 0.01);
}

TEST_F(Picking, FindsNothingInTheSkyOrOutsideTheScene) {
    EXPECT_FALSE(toward(onShore(500, 100, 50), onShore(500, 200, 60)));
    EXPECT_FALSE(toward(onShore(500, 100, 50), onShore(500, 100, 60)));
    EXPECT_FALSE(toward(onShore(-100, 100, 50), onShore(-200, 100, 0)));
}

TEST_F(Picking, ReadsNoStepUnlessAskedForWater) {
    EXPECT_FALSE(stepsAreHeld(*scene, 900));
    toward(onShore(100, 100, 100), onShore(200, 100, 0));
    EXPECT_EQ(test::stepsRead(*scene), 0);
    scene->flood->step(1);
    EXPECT_FALSE(stepsAreHeld(*scene, 900));
    scene->flood->step(2);
    EXPECT_TRUE(stepsAreHeld(*scene, 900));
}

}  // namespace
}  // namespace hw
