#include "planner/views.hpp"

#include <gmock/gmock.h>
#include <tbb/global_control.h>
#include <tbb/task_arena.h>

#include <glm/trigonometric.hpp>

#include "planner/beach_town.hpp"
#include "planner/view_energy.hpp"

namespace hw {
namespace {

using namespace test;
using testing::Contains;
using testing::ElementsAre;
using testing::HasSubstr;
using testing::IsEmpty;

PlannedView viewOf(const VisibilityGrid& grid, const Place& place, const ViewSettings& settings = {},
                   const Screens& screens = {}) {
    return planViews(grid, std::span(&place, 1), settings, screens).at(0);
}

/// Tries every pose of a lattice, and then ever finer lattices about the best of each 40 m square. It shares nothing
/// with the swarm but the energy.
class ExhaustiveSearch {
public:
    explicit ExhaustiveSearch(const ViewEnergy& energy) : energy_(energy) {}

    double least(glm::dvec3 target) const {
        std::vector<Found> squares;
        for (int x = -240; x <= 240; x += 40) {
            for (int y = -240; y <= 240; y += 40) {
                const Pose middle = Pose::lookingAt(target + glm::dvec3(x, y, 70), target);
                squares.push_back(bestAbout({middle.position, middle.heading, 0}, {8, 8, 14}, 0.1, 2, 4));
            }
        }
        std::ranges::sort(squares, {}, &Found::energy);
        double least = squares[0].energy;
        for (Found best : std::span(squares).first(4)) {
            for (const double scale : {4.0, 2.0, 1.0, 0.5, 0.25}) {
                best = bestAbout(best.pose, glm::dvec3(scale), 0.01 * scale, 2, 2);
            }
            least = std::min(least, best.energy);
        }
        return least;
    }

private:
    struct Found {
        Pose pose;
        double energy = std::numeric_limits<double>::infinity();
    };

    Found bestAbout(const Pose& middle, glm::dvec3 stepM, double stepRadians, int across, int most) const {
        Found best;
        const auto each = [](int reach, const auto& visit) {
            for (int index = -reach; index <= reach; ++index) visit(index);
        };
        const auto tryTurns = [&](glm::dvec3 eye) {
            each(across, [&](int yaw) {
                each(most, [&](int pitch) {
                    const Pose pose{eye, middle.heading + yaw * stepRadians, middle.pitch + pitch * stepRadians * 0.65};
                    const double energy = energy_.terms(ViewEnergy::Camera(pose), best.energy).total();
                    if (energy < best.energy) best = {pose, energy};
                });
            });
        };
        each(across, [&](int x) {
            each(across,
                 [&](int y) { each(most, [&](int z) { tryTurns(middle.position + stepM * glm::dvec3(x, y, z)); }); });
        });
        return best;
    }

    const ViewEnergy& energy_;
};

TEST(Views, TheSwarmDoesAsWellAsAnExhaustiveSearch) {
    for (unsigned seed = 1; seed <= 8; ++seed) {
        const auto grid = beachTown(seededHouses(seed));
        const Place place = placeAt(450 + 40 * (seed % 3), 480, 30);
        const ViewSettings settings{.mostDistanceM = 260};
        const Screens screens = seed % 4 == 0 ? shipped(seed == 4 ? "cave" : "reality-deck") : Screens{};
        const ViewRules rules(settings, screens);
        const Subject subject(*grid, place);
        const ViewEnergy energy(*grid, rules, std::span(&subject, 1), 0, rules.framingDistanceM(place.radiusM));
        const double least = ExhaustiveSearch(energy).least(subject.target);

        const PlannedView view = viewOf(*grid, place, settings, screens);
        EXPECT_EQ(view.energy, energy.terms(ViewEnergy::Camera(view.pose)).total());
        EXPECT_NEAR(view.energy, least, 0.01 * least) << seed;
        // No energy is under 9, which makes 1% of the whole an easy mark.
        EXPECT_LT(view.energy - 9, 1.02 * (least - 9)) << seed;
    }
}

TEST(Views, AreTheSameToTheBitOnAnyNumberOfThreads) {
    const std::vector places{placeAt(450, 280), placeAt(490, 480), placeAt(530, 720), placeAt(650, 400)};
    const tbb::global_control allowed(tbb::global_control::max_allowed_parallelism, 7);
    for (const Screens& screens : {Screens{}, shipped("cave")}) {
        const auto planOn = [&](int threads) {
            return tbb::task_arena(threads).execute(
                [&] { return planViews(*beachTown(seededHouses(1)), places, {}, screens); });
        };
        const std::vector<PlannedView> alone = planOn(1);
        for (const int threads : {2, 7}) {
            const std::vector<PlannedView> together = planOn(threads);
            for (std::size_t index = 0; index < places.size(); ++index) {
                EXPECT_EQ(together[index].pose, alone[index].pose);
                EXPECT_EQ(together[index].energy, alone[index].energy);
            }
        }
    }
}

TEST(Views, ABeachIsSeenFromTheSeaWithItsDiscAThirdOfThePictureWide) {
    const PlannedView view = viewOf(*beachTown(), placeAt(450, 500));
    EXPECT_THAT(view.brokenLimits, IsEmpty());
    EXPECT_NEAR(view.target.z, 5, 1e-3);
    EXPECT_LT(view.pose.position.x, onShore(400, 0).x);
    EXPECT_NEAR(glm::degrees(view.pose.heading), 90, 40);
    EXPECT_GE(glm::degrees(view.pose.pitch), -15);

    const View window = View::centred(view.pose, {1600, 900}, glm::radians(45.0));
    EXPECT_LT(glm::distance(*window.pixelOf(view.target), {800, 450}), 150);
    const glm::dvec3 radius = view.pose.right() * 40.0;
    EXPECT_NEAR(window.pixelOf(view.target + radius)->x - window.pixelOf(view.target - radius)->x, 1600 / 3.0, 100);
}

TEST(Views, AGreatWeightOnDistanceBringsTheEyeJustAsNearAsTheRadiusAllows) {
    const Screens tall{nullptr, 0.5, 2 * std::atan(1.0)};
    const PlannedView view =
        viewOf(*beachTown(), placeAt(300, 500), {.distanceWeight = 100, .mostDistanceM = 120}, tall);
    // The picture's sides are at atan 0.5 from its middle, and a disc just fits between them at 40 / sin of that.
    EXPECT_NEAR(glm::distance(view.pose.position, view.target), 40 * std::sqrt(5.0), 1.5);
    EXPECT_THAT(view.brokenLimits, IsEmpty());
}

TEST(Views, KeepToTheLimitsThatAreSet) {
    const PlannedView view = viewOf(*beachTown(), placeAt(450, 500), {.mostPitchDegrees = 0, .mostDistanceM = 130});
    EXPECT_EQ(view.pose.pitch, 0);
    EXPECT_LE(glm::distance(view.pose.position, view.target), 130);
    EXPECT_THAT(view.brokenLimits, IsEmpty());
}

TEST(Views, AYardIsSeenFromAboveAndTheBrokenLimitIsNamed) {
    const auto grid = beachTown({{{440, 470}, {448, 530}, 40},
                                 {{472, 470}, {480, 530}, 40},
                                 {{448, 470}, {472, 488}, 40},
                                 {{448, 512}, {472, 530}, 40}});
    const PlannedView view = viewOf(*grid, placeAt(460, 500, 20));
    EXPECT_THAT(view.brokenLimits, ElementsAre(HasSubstr("degrees, past the limit of 15")));
    const glm::dvec3 line = view.pose.position - view.target;
    const glm::dvec3 atTheEaves = line * (36 / line.z);
    EXPECT_LT(std::max(std::abs(atTheEaves.x), std::abs(atTheEaves.y)), 10);
    EXPECT_GT(glm::dot(view.pose.forward(), -glm::normalize(line)), std::cos(glm::radians(20.0)));
}

TEST(Views, APlaceTooLargeForTheDistanceIsShownWholeFromFurther) {
    const PlannedView view = viewOf(*beachTown(), placeAt(420, 500, 100), {.mostDistanceM = 100});
    EXPECT_THAT(view.brokenLimits, ElementsAre(HasSubstr("m away, past the limit of 100 m")));
    EXPECT_THAT(view.brokenLimitsInFeet, ElementsAre(HasSubstr("ft away, past the limit of 328.084 ft")));
}

TEST(Views, APlaceOutOfReachOfWaterIsSeenFromLandAndThatIsSaid) {
    const auto grid = beachTown();
    EXPECT_THAT(viewOf(*grid, placeAt(900, 400), {.mostDistanceM = 250}).brokenLimits,
                ElementsAre("it is not over water"));
    EXPECT_THAT(viewOf(*grid, placeAt(900, 400), {.landWeight = 0, .mostDistanceM = 250}).brokenLimits, IsEmpty());
}

TEST(Views, AStreetViewIsTwoMetresAboveTheStreetOrTheFloodInIt) {
    const auto grid = beachTown(seededHouses(2));
    for (const double x : {490, 650}) {
        const PlannedView view = viewOf(*grid, placeAt(x, 480), {ViewPreset::Street});
        const glm::dvec3 eye = view.pose.position - onShore(0, 0);
        EXPECT_THAT(view.brokenLimits, IsEmpty());
        EXPECT_NEAR(eye.z - std::max((eye.x - 400) / 50, 3.0), 2.2, 0.2);
        EXPECT_GT(eye.x, 380);
        EXPECT_LT(glm::distance(view.pose.position, view.target), 150);
    }
}

TEST(Views, AStreetViewOfAWideRoofRisesUntilItSeesAndSaysSo) {
    const auto grid = beachTown({{{420, 400}, {620, 600}, 50}});
    const PlannedView view = viewOf(*grid, placeAt(520, 500), {ViewPreset::Street});
    EXPECT_THAT(view.brokenLimits, ElementsAre(HasSubstr("above the street, not at eye height")));
}

TEST(Views, AnOverviewHoldsSeveralPlacesInOnePicture) {
    const std::vector places{placeAt(450, 240), placeAt(610, 520), placeAt(490, 760)};
    const auto views = planViews(*beachTown(seededHouses(3)), places, {ViewPreset::Overview}, {});
    const View window = View::centred(views[0].pose, {1600, 900}, glm::radians(45.0));
    Box2 spread;
    for (const PlannedView& view : views) {
        EXPECT_EQ(view.pose, views[0].pose);
        EXPECT_THAT(view.brokenLimits, IsEmpty());
        spread.add(window.pixelOf(view.target).value());
    }
    EXPECT_TRUE((Box2{{80, 45}, {1520, 855}}.contains(spread.min) && Box2{{80, 45}, {1520, 855}}.contains(spread.max)));
    EXPECT_GT(glm::length(spread.size()), 400);
}

/// Where the line from the head to the target crosses a screen, from 0 to 1 each way; worked from the layout's corners.
std::optional<glm::dvec2> crossing(const Layout& layout, const Layout::Screen& screen, const PlannedView& view) {
    const glm::dvec3 way = view.target - view.pose.position;
    const glm::dvec3 inRoom(glm::dot(way, view.pose.right()), glm::dot(way, view.pose.up()),
                            -glm::dot(way, view.pose.forward()));
    const glm::dvec3 solved =
        glm::inverse(glm::dmat3(screen.across(), screen.upward(), -inRoom)) * (layout.head - screen.lowerLeft);
    return solved.z > 0 && Box2{{0, 0}, {1, 1}}.contains(solved) ? std::optional<glm::dvec2>(solved) : std::nullopt;
}

TEST(Views, PlacesLandWellInsideAScreenOfEveryShippedLayout) {
    const auto grid = beachTown(seededHouses(5));
    const std::vector places{placeAt(410, 240), placeAt(450, 480), placeAt(410, 720)};
    for (const char* name : {"desktop", "three-monitors", "tiled-wall", "cave", "cave2", "reality-deck"}) {
        const Screens screens = shipped(name);
        for (const PlannedView& view : planViews(*grid, places, {}, screens)) {
            SCOPED_TRACE(fmt::format("{}, {}", name, view.place));
            std::vector<glm::dvec2> crossings;
            for (const Layout::Screen* screen : screens.layout->screens()) {
                if (const auto at = crossing(*screens.layout, *screen, view)) crossings.push_back(*at);
            }
            ASSERT_EQ(crossings.size(), 1);
            EXPECT_NEAR(crossings[0].x, 0.5, 0.4);
            EXPECT_NEAR(crossings[0].y, 0.5, 0.4);
            EXPECT_THAT(view.brokenLimits, IsEmpty());
        }
    }
}

TEST(Views, ASurroundingRoomStaysLevelAndHasALonePlaceBeforeTheAudience) {
    const auto grid = beachTown();
    for (const char* name : {"cave", "cave2", "reality-deck"}) {
        const PlannedView view = viewOf(*grid, placeAt(450, 500), {}, shipped(name));
        EXPECT_EQ(view.pose.pitch, 0) << name;
        EXPECT_GT(glm::dot(view.pose.forward(), glm::normalize(view.target - view.pose.position)), 0.9) << name;
    }
}

TEST(Views, NeighboursShareAViewInASurroundingRoomButNotInAWindow) {
    const auto grid = beachTown();
    const std::vector places{placeAt(420, 100), placeAt(420, 900), placeAt(420, 330)};
    for (const char* name : {"cave", "reality-deck"}) {
        const auto views = planViews(*grid, places, {}, shipped(name));
        EXPECT_EQ(views[0].pose, views[2].pose) << name;
        EXPECT_NE(views[0].pose, views[1].pose) << name;
    }
    const auto views = planViews(*grid, places, {}, {});
    EXPECT_NE(views[0].pose, views[2].pose);
}

TEST(Views, NeighboursWithATallWallBetweenThemEachGetTheirOwn) {
    const auto grid = beachTown({{{0, 480}, {1000, 520}, 400}});
    const auto views = planViews(*grid, std::vector{placeAt(420, 400), placeAt(420, 600)}, {}, shipped("cave"));
    EXPECT_LT(views[0].pose.position.y, onShore(0, 480).y);
    EXPECT_GT(views[1].pose.position.y, onShore(0, 520).y);
}

TEST(Views, OddPlacesStillGetAViewThatSeesThem) {
    const auto grid = beachTown();
    const std::vector places{placeAt(420, 500, 0), placeAt(420, 500, 1e9), placeAt(420, 500), placeAt(0, 0),
                             placeAt(800, 850)};
    for (const ViewPreset preset : {ViewPreset::Water, ViewPreset::Street, ViewPreset::Overview}) {
        for (const PlannedView& view : planViews(*grid, places, {preset}, {})) {
            EXPECT_TRUE(std::isfinite(view.energy));
            EXPECT_THAT(view.brokenLimits, testing::Not(Contains(HasSubstr("line of sight"))));
        }
    }
    EXPECT_THAT(planViews(*grid, {}, {}, {}), IsEmpty());
}

TEST(Views, PlanningCanBeCancelled) {
    std::stop_source source;
    source.request_stop();
    EXPECT_THROW(planViews(*beachTown(), std::vector{placeAt(420, 500)}, {}, {}, source.get_token()), Cancelled);
}

}  // namespace
}  // namespace hw
