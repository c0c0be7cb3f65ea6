#include "display/view.hpp"

#include <gtest/gtest.h>

#include <numbers>

namespace hw {
namespace {

/// From 10 m up, facing east, with a square picture 90 degrees wide.
View facingEast() {
    return View::centred(Pose::lookingAt({0, 0, 10}, {100, 0, 10}), {200, 200}, std::numbers::pi / 2);
}

TEST(View, NorthIsOnTheLeftWhenFacingEastAndRowsCountDown) {
    const auto pixel = facingEast().pixelOf({20, 10, 0});
    EXPECT_LT(glm::distance(pixel.value(), {50, 150}), 1e-9);
    EXPECT_LT(glm::distance(facingEast().rayThrough({50, 150}).direction, glm::normalize(glm::dvec3(20, 10, -10))),
              1e-12);
    EXPECT_FALSE(facingEast().pixelOf({-20, 0, 10}));
}

TEST(View, SeesBoxesThatTouchItAndNoneBesideOrBehind) {
    const auto seesAt = [](glm::dvec3 centre) { return facingEast().maySee(Box3{centre, centre}.grown(1)); };
    EXPECT_TRUE(seesAt({0, 0, 10}));
    EXPECT_TRUE(seesAt({50, 51.9, 10}));
    EXPECT_FALSE(seesAt({50, 52.1, 10}));
    EXPECT_FALSE(seesAt({50, 0, -42.1}));
    EXPECT_FALSE(seesAt({-50, 0, 10}));
}

TEST(Pose, LookingStraightDownPutsNorthAtTheTop) {
    EXPECT_LT(glm::distance(Pose::lookingAt({5, 5, 100}, {5, 5, 0}).up(), {0, 1, 0}), 1e-12);
}

}  // namespace
}  // namespace hw
