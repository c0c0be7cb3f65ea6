#include <fmt/core.h>

#include <numbers>
#include <random>

#include "geo/triangulate.hpp"
#include "town.hpp"

namespace hw::test {
namespace {

using Shapes = Town;

TEST_F(Shapes, ABoxHasTwoVerticesACornerAndNoFloor) {
    const BuildingMesh mesh = exactMesh(read("WKT,height,floors\n" + rectangle(0, 0, 20, 10) + ",14,4"));
    const Measures measures(mesh);
    EXPECT_EQ(mesh.vertices.size(), 8);
    EXPECT_EQ(measures.triangles, 10);
    EXPECT_NEAR(measures.roofArea, 200, 1e-3);
    EXPECT_NEAR(measures.wallArea, 60 * (14 - measures.bounds.min.z), 1e-3);
    EXPECT_EQ(measures.undersideArea, 0);
    EXPECT_GT(measures.worstNormal, 0.99);
    EXPECT_TRUE(mesh.complete);
    for (std::size_t i = 0; i < mesh.indices.size(); i += 3) {
        const BuildingVertex& first = mesh.vertices[mesh.indices[i]];
        if (first.facade == Facade::Roof) continue;
        EXPECT_EQ(first.wallLengthDm, first.normal[0] == 0 ? 200 : 100);
        EXPECT_NEAR(first.position.z + first.groundDm / 10.0, 0, 1e-4);
        EXPECT_EQ(first.eavesDm, 140);
        EXPECT_EQ(first.storeyCm, 350);
        EXPECT_GT(glm::dot(glm::vec2(first.position), glm::vec2(first.normal[0], first.normal[1])), 0);
    }
}

TEST_F(Shapes, ACourtyardIsOpenWhicheverWayItsRingsRun) {
    const Buildings town = read("WKT,height\n\"POLYGON(" + ring(30, 0, 0, 30) + "," + ring(10, 10, 20, 20) + ")\",12");
    const Measures measures(exactMesh(town));
    EXPECT_NEAR(measures.roofArea, 800, 1e-3);
    EXPECT_NEAR(measures.volumeAboveZero, 800 * 12, 1e-2);
    EXPECT_NEAR(measures.wallArea, 160 * (12 - measures.bounds.min.z), 1e-2);
    EXPECT_GT(measures.worstNormal, 0.99);
    EXPECT_TRUE(std::isnan(roofAt(town, 15, 15)));
    EXPECT_FALSE(town.contains({15, 15, 5}));
    EXPECT_TRUE(town.contains({5, 15, 5}));
    EXPECT_NEAR(town.raycast({{12, 15, 5}, {1, 0, 0}}, 100).value().distance, 8, 1e-4);
}

TEST_F(Shapes, ARaisedPartHasAnUndersideAndAirBelow) {
    const Buildings town = read("WKT,height,min_height\n" + rectangle(0, 0, 100, 10) + ",12,9");
    const Measures measures(exactMesh(town));
    EXPECT_NEAR(measures.undersideArea, 1000, 1e-2);
    EXPECT_NEAR(measures.volumeAboveZero, 3000, 1e-2);
    EXPECT_GT(measures.worstNormal, 0.99);
    EXPECT_FALSE(town.contains({50, 5, 8.9}));
    EXPECT_TRUE(town.contains({50, 5, 9.1}));
    EXPECT_FALSE(town.raycast({{50, -20, 5}, {0, 1, 0}}, 100));
    EXPECT_NEAR(town.raycast({{50, 5, 2}, {0, 0, 1}}, 100).value().distance, 7, 1e-4);
    EXPECT_FALSE(town.raycast({{50, 5, 2}, {0, 0, 1}}, 6.9));
}

TEST_F(Shapes, ABowTieIsRepairedIntoTwoTriangles) {
    const Buildings town = read("WKT,height\n\"POLYGON((0 0,20 10,20 0,0 10,0 0))\",10");
    const Measures measures(exactMesh(town));
    EXPECT_NEAR(measures.roofArea, 100, 1e-3);
    EXPECT_EQ(measures.undersideArea, 0);
    EXPECT_GT(measures.worstNormal, 0.99);
    EXPECT_TRUE(town.contains({2, 5, 1}) && town.contains({18, 5, 1}));
    EXPECT_FALSE(town.contains({10, 8, 1}));
}

TEST_F(Shapes, SpikesRepeatedPointsAndEmptyOutlinesDoNoHarm) {
    const Buildings town = read(
        "WKT,height\n\"POLYGON((0 0,10 0,10 0,10 5,25 5,10 5,10 10,0 10,0 0))\",10\n"
        "\"POLYGON((50 0,60 0,70 0,50 0))\",10\n\"POLYGON EMPTY\",10\n\"POINT(1 1)\",10\n,10");
    EXPECT_EQ(town.count(), 1);
    const Measures measures(exactMesh(town));
    EXPECT_NEAR(measures.roofArea, 100, 1e-3);
    EXPECT_NEAR(measures.bounds.max.x, 10, 1e-3);
}

TEST_F(Shapes, CurvesAndHeightsInTheGeometryAreAccepted) {
    const Buildings town = read(
        "WKT,height\n\"CURVEPOLYGON(CIRCULARSTRING(0 0,20 0,0 0))\",10\n"
        "\"POLYGON Z((50 0 1,60 0 1,60 10 1,50 10 1,50 0 1))\",10\n"
        "\"GEOMETRYCOLLECTION(POINT(0 0),POLYGON((70 0,80 0,80 10,70 0)))\",10");
    EXPECT_NEAR(Measures(exactMesh(town)).roofArea, 100 * std::numbers::pi + 150, 0.5);
}

TEST_F(Shapes, PitchedRoofsEncloseTheirTextbookVolumes) {
    // 20 by 10 m, with eaves at 6 m and 3 m of roof. The hipped ridge is 10 m long.
    const std::map<std::string, double> volumes{{"flat", 600}, {"gabled", 300}, {"hipped", 250}, {"pyramidal", 200}};
    for (const auto& [shape, volume] : volumes) {
        source.files.clear();
        add("WKT,height,roof_shape,roof_height\n\"POLYGON((0 0,10 0,10 7,10 20,0 20,0 0))\",9," + shape + ",3",
            shape + ".gpkg");
        const Buildings town = read();
        const Measures measures(exactMesh(town));
        EXPECT_NEAR(measures.volumeAboveZero, 1200 + volume, 1e-2) << shape;
        EXPECT_NEAR(measures.roofArea, 200, 1e-3) << shape;
        EXPECT_GT(measures.worstNormal, 0.99) << shape;
        const double halfway = shape == "flat" ? 9 : 7.5;
        EXPECT_NEAR(roofAt(town, 2.5, 10), halfway, 1e-3) << shape;
        EXPECT_TRUE(town.contains({2.5, 10, halfway - 0.1})) << shape;
        EXPECT_FALSE(town.contains({2.5, 10, halfway + 0.1})) << shape;
    }
}

TEST_F(Shapes, ARoofThatDoesNotSuitItsOutlineIsFlat) {
    const Buildings town = read("WKT,height,roof_shape\n\"POLYGON((0 0,20 0,20 10,10 10,10 20,0 20,0 0))\",9,gabled");
    EXPECT_NEAR(Measures(exactMesh(town)).volumeAboveZero, 300 * 9, 1e-2);
}

TEST_F(Shapes, WallsReachBelowADipBetweenTheirCorners) {
    site.groundAt = [](glm::dvec2 p) { return 20 - std::max(0.0, 6 - 0.4 * std::abs(p.x - 20)); };
    const Buildings town = read("WKT,height\n" + rectangle(0, 0, 100, 10) + ",10");
    EXPECT_LT(Measures(exactMesh(town)).bounds.min.z, 14);
    EXPECT_NEAR(roofAt(town, 5, 5), 30, 1e-4);
}

TEST_F(Shapes, ARayHitsTheNearestOfMany) {
    std::string csv = "WKT,id,height\n";
    for (int i = 0; i < 400; ++i) {
        const int x = i % 20 * 30, y = i / 20 * 30;
        csv += fmt::format("{},{},{}\n", rectangle(x, y, x + 10, y + 10), i + 1, 10 + i % 20);
    }
    const Buildings town = read(csv);
    // At 15.5 m, it passes over the first six of its row.
    const Buildings::Hit hit = town.raycast({{-50, 95, 15.5}, {1, 0, 0}}, 1e9).value();
    EXPECT_NEAR(hit.distance, 230, 1e-3);
    EXPECT_EQ(town.describe(hit.building).id, "67");
    EXPECT_FALSE(town.raycast({{-50, 105, 5}, {1, 0, 0}}, std::numeric_limits<double>::infinity()));
}

TEST(Triangulate, CoversJaggedOutlinesWithHolesExactly) {
    std::mt19937 random(1);
    std::uniform_real_distribution<double> radius(12, 30);
    for (int round = 0; round < 200; ++round) {
        Polygon polygon;
        const int count = 8 + round % 70;
        for (int i = 0; i < count; ++i) {
            const double angle = 2 * std::numbers::pi * i / count;
            polygon.points.push_back(glm::dvec2(std::cos(angle), std::sin(angle)) * radius(random));
        }
        polygon.endRing();
        for (int hole = 0; hole < round % 10; ++hole) {
            const glm::dvec2 corner(hole % 3 * 4 - 5, hole / 3 * 4 - 5);
            for (const glm::dvec2& offset : {glm::dvec2(0, 0), glm::dvec2(0, 2), glm::dvec2(2, 2), glm::dvec2(2, 0)}) {
                polygon.points.push_back(corner + offset);
            }
            polygon.endRing();
        }
        const double expected = signedArea(polygon.ring(0)) - 4 * (round % 10);
        std::vector<std::uint32_t> triangles;
        triangulate(polygon, triangles);
        double area = 0;
        for (std::size_t i = 0; i < triangles.size(); i += 3) {
            const auto& p = polygon.points;
            area += std::abs(signedArea(std::array{p[triangles[i]], p[triangles[i + 1]], p[triangles[i + 2]]}));
        }
        EXPECT_NEAR(area, expected, 1e-6 * expected) << round;
    }
}

}  // namespace
}  // namespace hw::test
