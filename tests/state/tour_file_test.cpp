#include <gmock/gmock.h>

#include <numbers>

#include "core/files.hpp"
#include "core/text.hpp"
#include "state/tour.hpp"
#include "support/input_errors.hpp"
#include "support/shore_scene.hpp"

namespace hw {
namespace {

namespace fs = std::filesystem;
using test::onShore;
using testing::AllOf;
using testing::ElementsAre;
using testing::HasSubstr;
using testing::Not;

class TourFile : public testing::Test {
protected:
    Tour open(const fs::path& path) { return readTour(path, *scene, scene->places, reporter); }
    Tour read(std::string_view text) { return open(folder.write("tour.json", text)); }
    std::string errorOf(std::string_view text) {
        return test::inputErrorOf([&] { read(text); });
    }
    std::string saved(const Tour& tour) {
        saveTour(tour, *scene, scene->places, file);
        return readTextFile(file, 1 << 20);
    }

    std::shared_ptr<Scene> scene = test::shoreScene();
    test::TempFolder folder;
    fs::path file = folder / "tour.json";
    Reporter reporter;
};

TEST_F(TourFile, TheReleasedVersionOneOpensWithEveryKeyAndAgainOnceSaved) {
    const Tour released = open(shippedPath("tests/released/tour-v1.json"));
    Tour retyped = released;
    for (Tour::Stop& stop : retyped.stops) stop.written.reset();
    for (const Tour& tour : {released, read(saved(released)), read(saved(retyped))}) {
        EXPECT_EQ(tour.name, "Along the shore");
        EXPECT_EQ(tour.fades, true);
        ASSERT_EQ(tour.stops.size(), 5);
        const auto& stops = tour.stops;
        EXPECT_EQ(stops[0].place, scene->places[0]);
        EXPECT_EQ(stops[0].caption, "Slipway");
        EXPECT_EQ(stops[0].dwellSeconds, 6);
        EXPECT_FALSE(stops[0].floodTime || stops[0].pose || stops[0].preset || stops[0].ramp);
        EXPECT_EQ(stops[1].place, scene->places[1]);
        EXPECT_EQ(stops[1].preset, ViewPreset::Overview);
        EXPECT_EQ(stops[1].floodTime, 600);
        EXPECT_EQ(stops[1].untilTime, 1200);
        EXPECT_EQ(stops[1].dwellSeconds, 2.5);
        EXPECT_EQ(stops[1].caption, "");
        EXPECT_LT(glm::distance(stops[2].place->position, glm::dvec2(onShore(0, 497.1))), 0.5);
        EXPECT_EQ(stops[2].place->radiusM, 25);
        EXPECT_EQ(stops[2].floodTime, 900);
        EXPECT_EQ(stops[2].untilTime, 1500);
        EXPECT_EQ(stops[3].place, (Place{"Quay", onShore(400, 300)}));
        EXPECT_EQ(stops[3].pose->position, onShore(100, 300, 50));
        EXPECT_NEAR(stops[3].pose->heading, std::numbers::pi / 2, 1e-5);
        EXPECT_NEAR(stops[3].pose->pitch, -std::numbers::pi / 4, 1e-5);
        EXPECT_EQ(stops[3].travelSeconds, 12);
        EXPECT_EQ(stops[3].caption, "Caf\u00e9\nand quay");
        EXPECT_EQ(stops[3].layers, (LayerSwitches{{&Layers::water, true},
                                                  {&Layers::buildings, false},
                                                  {&Layers::imagery, false},
                                                  {&Layers::objects, true},
                                                  {&Layers::places, false},
                                                  {&Layers::depth, true}}));
        EXPECT_EQ(stops[3].ramp, DepthRamp::Nhc);
        EXPECT_FALSE(stops[4].place || stops[4].pose);
        EXPECT_EQ(stops[4].layers, (LayerSwitches{{&Layers::depth, false}}));
    }
    EXPECT_THAT(reporter.warnings(), ElementsAre());
}

TEST_F(TourFile, AnErrorNamesTheFileTheLineTheKeyAndTheCause) {
    const std::vector<std::array<std::string, 3>> cases{
        {R"("Slipwy")", "stops[1]:", R"(Did you mean "Slipway"?)"},
        {R"({"place": "Airport"})", "stops[1].place", R"("Slipway", "Back Lane" and "Beacon")"},
        {R"({"place": 3})", "stops[1].place", "name in quotes"},
        {R"({"step": 5})", "stops[1].step", "0 to 4"},
        {R"({"until_time": 9000})", "stops[1].until_time", "outside the run"},
        {R"({"time": "2012-10-29"})", "stops[1].time", "no date"},
        {R"({"time": 0, "step": 0})", "stops[1]:", "Keep one"},
        {R"({"dwell": -1})", "stops[1].dwell", "0 to 3600"},
        {R"({"dwell": "5 s"})", "stops[1].dwell", "no quotes or unit"},
        {R"({"eye": [500000, 4000000, 9]})", "stops[1]:", R"("look" is missing)"},
        {R"({"eye": [-75, 36, 9], "look": [-75, 37, 0]})", "stops[1]:", "far from the scene"},
        {R"({"eye": [1, 2, 3], "look": [1, 2, "3"]})", "stops[1].look[2]", "a number"},
        {R"({"layers": ["depth"]})", "stops[1].layers", R"({"depth": true)"},
        {R"({"ramp": "rainbow"})", "stops[1].ramp", R"("continuous" or "nhc")"},
        {R"({"caption": ")" + std::string(301, 'a') + "\"}", "stops[1].caption", "may have 300"},
        {"7", "stops[1]:", "an object"}};
    for (const auto& [stop, key, cause] : cases) {
        const std::string text =
            "{\"stops\": [ /* one\n{ */\n{\"caption\": \"a, [\\\"\", \"layers\": {}},\n" + stop + "]}";
        EXPECT_THAT(errorOf(text), AllOf(HasSubstr("tour.json, line 4, " + key), HasSubstr(cause)));
    }
}

TEST_F(TourFile, ANewerVersionAnotherKindOfFileAndTooManyStopsAreRefused) {
    EXPECT_THAT(errorOf(R"({"version": 2, "stops": {"new": 1}})"), HasSubstr("Use a newer Highwater"));
    EXPECT_THAT(errorOf(R"({"flood": {}})"), HasSubstr("not a tour"));
    EXPECT_THAT(errorOf(R"({"stops": []})"), HasSubstr("empty"));
    std::string stops;
    for (int i = 0; i < 1000; ++i) stops += "{},";
    EXPECT_EQ(read("{\"stops\": [" + stops + "]}").stops.size(), 1000);
    EXPECT_THAT(errorOf("{\"stops\": [" + stops + "{}]}"), HasSubstr("may have 1000"));
}

TEST_F(TourFile, UnknownKeysAreWarnedOfAndStayWithTheirStopsThroughEdits) {
    const std::string before = R"({"author": {"by": ["Ann"]}, "stops": [
        {"place": "Slipway", "dwel": 3, "step": 1, "layers": {"rainfall": true}},
        {"place": {"name": "Quay", "x": 500400, "y": 4000300, "id": 7}, "step": 2}, "Beacon"]})";
    Tour tour = read(before);
    EXPECT_THAT(reporter.warnings(),
                ElementsAre(HasSubstr("line 1: the key \"author\""),
                            AllOf(HasSubstr("line 2, stops[0]:"), HasSubstr("Did you mean \"dwell\"?")),
                            HasSubstr("\"rainfall\""), HasSubstr("line 3, stops[1].place")));
    tour.stops[0].layers = {{&Layers::depth, true}};
    tour.stops[1].place->radiusM = 10;
    tour.stops[1].floodTime = 700;
    std::swap(tour.stops[0], tour.stops[2]);
    EXPECT_EQ(saved(tour), R"({
  "author": {"by": ["Ann"]},
  "version": 1,
  "crs": "EPSG:32618",
  "stops": [
    "Beacon",
    {"place": {"name": "Quay", "x": 500400, "y": 4000300, "id": 7, "radius": 10}, "time": 700},
    {"place": "Slipway", "dwel": 3, "step": 1, "layers": {"rainfall": true, "depth": true}}
  ]
}
)");
    EXPECT_EQ(readTextFile(folder / "tour.json.bak", 1 << 20), before);
}

TEST_F(TourFile, PointsInAnotherSystemAreMovedIntoTheScenes) {
    // The same projection, but counted from the scene's corner.
    const Tour tour = read(R"({"crs": "+proj=tmerc +lon_0=-75 +k=0.9996 +y_0=-4000000 +datum=WGS84", "stops": [
        {"eye": [100, 200, 30], "look": [100, 300, 30], "place": {"name": "Quay", "x": 400, "y": 300}}]})");
    for (const Tour& each : {tour, read(saved(tour))}) {
        EXPECT_LT(glm::distance(each.stops[0].pose->position, onShore(100, 200, 30)), 0.001);
        EXPECT_LT(glm::distance(each.stops[0].place->position, glm::dvec2(onShore(400, 300))), 0.001);
    }
}

TEST_F(TourFile, AViewStraightDownKeepsItsHeading) {
    const Tour tour = read(saved({.stops = {{.pose = Pose{onShore(100, 200, 300), 1, -std::numbers::pi / 2}}}}));
    EXPECT_NEAR(tour.stops[0].pose->heading, 1, 0.002);
    EXPECT_NEAR(tour.stops[0].pose->pitch, -std::numbers::pi / 2, 0.002);
}

TEST_F(TourFile, SavingNeverWritesOverAnythingElseNorWhatCouldNotBeRead) {
    const Tour tour{.stops = {{.place = scene->places[0]}}};
    for (const char* other : {R"({"flood": {}})", R"({"version": 2, "stops": []})", "notes"}) {
        folder.write("tour.json", other);
        EXPECT_THAT(test::inputErrorOf([&] { saved(tour); }), HasSubstr("not written over"));
        EXPECT_EQ(readTextFile(file, 100), other);
    }
    fs::remove(file);
    EXPECT_THAT(test::inputErrorOf([&] { saved({}); }), HasSubstr("1 to 1000 stops"));
    EXPECT_THAT(test::inputErrorOf([&] { saved({.stops = {{.caption = std::string(301, 'a')}}}); }), HasSubstr("300"));
    EXPECT_TRUE(fs::is_empty(folder.path()));
}

TEST_F(TourFile, ANewTourIsOfferedAFreeNameBesideTheSceneButNeverAmongTheShippedFiles) {
    scene->sources.sceneFile = folder.write("scene.json", "{}");
    EXPECT_EQ(suggestedTourPath({}, *scene), file);
    EXPECT_EQ(suggestedTourPath(read(R"({"stops": [{}]})"), *scene), file);
    EXPECT_EQ(suggestedTourPath({}, *scene), folder / "tour-2.json");
    scene->sources.sceneFile = shippedPath("data/demo/scene.json");
    EXPECT_EQ(suggestedTourPath({.file = shippedPath("config/tours/demo.json")}, *scene).parent_path(),
              fs::current_path());
}

TEST(FindPlace, TakesAWholeNameInAnyCaseAndSuggestsForPartOfOne) {
    const std::vector<Place> places{{"Old Bridge"}, {"New Bridge"}, {"new bridge"}, {"Mill"}};
    EXPECT_EQ(findPlace(places, " OLD bridge "), 0);
    EXPECT_EQ(findPlace(places, "new bridge"), 2);
    EXPECT_THAT(test::inputErrorOf([&] { findPlace(places, "Bridge"); }),
                AllOf(HasSubstr(R"(Did you mean "Old Bridge", "New Bridge" or)"), Not(HasSubstr("Mill"))));
    EXPECT_THAT(test::inputErrorOf([&] { findPlace({}, "Mill"); }), HasSubstr("has none"));
}

}  // namespace
}  // namespace hw
