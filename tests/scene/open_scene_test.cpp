#include "scene/open_scene.hpp"

#include <fmt/core.h>
#include <gmock/gmock.h>

#include <cmath>
#include <glm/trigonometric.hpp>

#include "core/error.hpp"
#include "core/files.hpp"
#include "scene/place_mesh.hpp"
#include "support/temp_folder.hpp"

namespace hw {
namespace {

namespace fs = std::filesystem;
using testing::ElementsAre;

/// One triangle whose bed rises from -4 m to 0 over 100 m of x.
void writeRun(const test::TempFolder& folder) {
    folder.write("fort.14", "mesh\n1 3\n1 1000 1000 4\n2 1100 1000 0\n3 1000 1100 4\n1 3 1 2 3\n");
    folder.write("fort.63", "run\n2 3 60.0 1 1\n60.0 1\n1 1\n2 1\n3 1\n120.0 2\n1 2\n2 2\n3 2\n");
}

std::shared_ptr<const Scene> open(const SceneRequest& request) {
    return openScene(request, {}, std::make_shared<Reporter>());
}

TEST(OpenScene, ObjectsStandOnTheGroundUnlessGivenAHeight) {
    const test::TempFolder folder;
    writeRun(folder);
    folder.write("buoy.obj", "v 0 0 0\nv 1 0 0\nv 0 1 0\nf 1 2 3\n");
    folder.write("scene.json", R"({"flood": {"files": ["fort.63"]}, "view": {"time": 90}, "objects": [
        {"figure": "car", "x": 1025, "y": 1010, "heading": 90},
        {"file": "buoy.obj", "x": 1010, "y": 1010, "z": 7, "scale": 2},
        {"file": "buoy.obj", "x": 1020, "y": 1010}]})");
    const auto scene = open({{folder.path()}});
    ASSERT_EQ(scene->objects.size(), 3U);
    EXPECT_NEAR(scene->objects[0].position.z, -3, 1e-6);
    EXPECT_DOUBLE_EQ(scene->objects[0].heading, glm::radians(90.0));
    EXPECT_EQ(scene->objects[1].position, glm::dvec3(1010, 1010, 7));
    EXPECT_EQ(scene->objects[1].scale, 2);
    EXPECT_EQ(scene->objects[1].model, scene->objects[2].model);
    EXPECT_EQ(scene->openingTime, 90);
}

TEST(OpenScene, CanBeCancelled) {
    const test::TempFolder folder;
    writeRun(folder);
    const auto reporter = std::make_shared<Reporter>();
    reporter->cancel();
    EXPECT_THROW(openScene({{folder.path()}}, {}, reporter), Cancelled);
}

TEST(PlaceMesh, EastTurnsByTheMeridiansConvergence) {
    const Mesh mesh{{{-72.1, 59.9}, {-71.9, 59.9}, {-72, 60.1}}, {0, 0, 0}, {{0, 1, 2}}};
    const CrsChoice crs{.flood = Crs::lonLat(), .scene = Crs::parse("EPSG:32618")};
    const glm::vec2 east = placeMesh(mesh, crs, {}).fileXAxisAt(Transform(crs.flood, crs.scene)(glm::dvec2(-72, 60)));
    const double convergence = std::atan(std::tan(glm::radians(3.0)) * std::sin(glm::radians(60.0)));
    EXPECT_NEAR(std::atan2(east.y, east.x), convergence, 1e-5);
}

TEST(PlaceMesh, ATriangleAcrossTheMapsEdgeAppearsWholeAtBothEdges) {
    const Mesh mesh{{{179, 0}, {-179, 0}, {179, 2}}, {1, 2, 3}, {{0, 1, 2}}};
    const glm::dvec2 centre(0, 0);
    const PlacedMesh placed =
        placeMesh(mesh, {.flood = Crs::lonLat(), .scene = Crs::equirectangular(centre), .mapCentre = centre}, {});
    std::vector<std::string> triangles;
    for (const Triangle& triangle : placed.mesh.triangles) {
        std::string& text = triangles.emplace_back();
        for (const std::uint32_t node : triangle) {
            text += fmt::format("{:.1f}:{} ", placed.mesh.nodes[node].x / 111319.49, placed.sourceNode[node]);
            EXPECT_EQ(placed.mesh.bed[node], mesh.bed[placed.sourceNode[node]]);
        }
    }
    EXPECT_THAT(triangles, ElementsAre("-181.0:0 -179.0:1 -181.0:2 ", "179.0:0 181.0:1 179.0:2 "));
}

TEST(PlaceMesh, ATriangleThatAProjectionTearsIsLeftOut) {
    const Mesh mesh{{{179, 0}, {-179, 0}, {179, 2}, {178, 1}}, {0, 0, 0, 0}, {{0, 1, 2}, {0, 2, 3}}};
    const PlacedMesh placed =
        placeMesh(mesh, {.flood = Crs::lonLat(), .scene = Crs::parse("EPSG:3857"), .floodIsWide = true}, {});
    EXPECT_THAT(placed.mesh.triangles, ElementsAre(Triangle{0, 1, 2}));
    EXPECT_THAT(placed.sourceNode, ElementsAre(0, 2, 3));
}

TEST(Drop, LayersAreToldApartByContentAndAddedToTheScene) {
    const test::TempFolder folder;
    writeRun(folder);
    const fs::path demo = shippedPath("data/demo");
    const SceneRequest current{.paths = {folder.path()}, .floodZOffsetM = 1};
    const SceneRequest next =
        requestAfterDrop(current, {demo / "map.tif", demo / "buildings.gpkg", demo / "terrain.tif"});
    EXPECT_EQ(next.paths, current.paths);
    EXPECT_EQ(next.floodZOffsetM, 1);
    EXPECT_THAT(next.terrain, ElementsAre(demo / "terrain.tif"));
    EXPECT_THAT(next.imagery, ElementsAre(demo / "map.tif"));
    EXPECT_THAT(next.buildings, ElementsAre(demo / "buildings.gpkg"));
}

TEST(Drop, TerrainJoinsThatOfTheSceneFile) {
    const test::TempFolder folder;
    const fs::path demo = shippedPath("data/demo");
    fs::copy(demo / "terrain.tif", folder / "survey.tif");
    const SceneRequest next = requestAfterDrop({}, {folder / "survey.tif"});
    EXPECT_EQ(next.terrain.front(), folder / "survey.tif");
    EXPECT_THAT(next.terrain, testing::Contains(demo / "terrain.tif"));
}

TEST(Drop, ARunOrASceneReplacesAllThatWasSaidOfTheOldOne) {
    const test::TempFolder folder;
    writeRun(folder);
    const fs::path demo = shippedPath("data/demo");
    const SceneRequest current{.terrain = {"old.tif"}, .floodZOffsetM = 1, .allowNetwork = true};
    for (const std::vector<fs::path>& dropped :
         std::vector<std::vector<fs::path>>{{folder.path()},
                                            {folder / "fort.63", folder / "fort.14"},
                                            {demo / "scene.json"},
                                            {demo / "fort.63.nc", demo / "fort.64.nc"}}) {
        const SceneRequest next = requestAfterDrop(current, dropped);
        EXPECT_EQ(next.paths, dropped);
        EXPECT_TRUE(next.terrain.empty() && next.buildings.empty() && !next.floodZOffsetM && !next.allowNetwork);
    }
}

TEST(Drop, AFileOfNoKnownKindIsRefused) {
    const test::TempFolder folder;
    EXPECT_THROW(requestAfterDrop({}, {folder.write("notes.txt", "high water at nine")}), InputError);
}

}  // namespace
}  // namespace hw
