#include "display/sun.hpp"

#include <gtest/gtest.h>

#include "core/time.hpp"

namespace hw {
namespace {

glm::dvec2 bearingAndElevation(const char* time, glm::dvec2 lonLat) {
    const Pose sun = sunAt(*parseIsoTime(time), lonLat);
    return {std::fmod(glm::degrees(sun.heading) + 360, 360), glm::degrees(sun.pitch)};
}

TEST(Sun, StandsOverTheTropicsAtTheSolstices) {
    EXPECT_NEAR(bearingAndElevation("2012-06-20T12:01:40Z", {0, 23.44}).y, 90, 0.1);
    EXPECT_NEAR(bearingAndElevation("2012-12-21T11:58:15Z", {0, -23.44}).y, 90, 0.1);
    EXPECT_NEAR(bearingAndElevation("2012-06-20T03:00:00Z", {0, 90}).y, 23.44, 0.03);
}

TEST(Sun, AtAnEquinoxRisesInTheEastAndIsToTheSouthAtNoon) {
    // It then runs seven and a half minutes behind the clock, and 75 W is five hours behind Greenwich.
    const glm::dvec2 dawn = bearingAndElevation("2012-03-20T11:07:20Z", {-75, 40}),
                     noon = bearingAndElevation("2012-03-20T17:07:20Z", {-75, 40});
    EXPECT_NEAR(dawn.x, 90, 0.3);
    EXPECT_NEAR(dawn.y, 0, 0.3);
    EXPECT_NEAR(noon.x, 180, 0.3);
    EXPECT_NEAR(noon.y, 50, 0.3);
}

}  // namespace
}  // namespace hw
