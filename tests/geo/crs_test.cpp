#include "geo/crs.hpp"

#include <gmock/gmock.h>

#include <cmath>
#include <numbers>
#include <random>
#include <thread>

#include "core/units.hpp"
#include "support/input_errors.hpp"
#include "support/temp_folder.hpp"

namespace hw {
namespace {

using testing::HasSubstr;

constexpr double radius = 6378137;
constexpr double radiansPerDegree = std::numbers::pi / 180;

glm::dvec2 webMercator(glm::dvec2 lonLat) {
    const glm::dvec2 angle = lonLat * radiansPerDegree;
    return radius * glm::dvec2(angle.x, std::asinh(std::tan(angle.y)));
}

std::vector<glm::dvec2> scatter(const Box2& box, std::size_t count) {
    std::mt19937 random(1);
    std::uniform_real_distribution<double> unit;
    std::vector<glm::dvec2> points(count);
    for (auto& point : points) point = box.min + box.size() * glm::dvec2{unit(random), unit(random)};
    return points;
}

TEST(Crs, ReadsCodesAsPeopleTypeThem) {
    for (const char* text : {"EPSG:32618", "epsg:32618", " 32618\n", "urn:ogc:def:crs:EPSG::32618"}) {
        EXPECT_EQ(Crs::parse(text).name(), "EPSG:32618") << text;
    }
}

TEST(Crs, IsEqualHoweverItIsWritten) {
    const Crs utm = Crs::parse("EPSG:32618");
    EXPECT_TRUE(utm == Crs::parse("+proj=utm +zone=18 +datum=WGS84"));
    EXPECT_TRUE(utm == Crs::parse(utm.wkt()));
    EXPECT_TRUE(utm == Crs::parse("EPSG:32618+5703"));
    EXPECT_TRUE(Crs::lonLat() == Crs::parse("OGC:CRS84"));
    EXPECT_FALSE(utm == Crs::parse("EPSG:32619"));
    EXPECT_FALSE(utm == Crs());
}

TEST(Crs, FindsTheCodeOfAnEsriDescription) {
    const Crs crs = Crs::parse(
        R"(PROJCS["WGS_1984_UTM_Zone_18N",GEOGCS["GCS_WGS_1984",DATUM["D_WGS_1984",)"
        R"(SPHEROID["WGS_1984",6378137.0,298.257223563]],PRIMEM["Greenwich",0.0],UNIT["Degree",0.0174532925199433]],)"
        R"(PROJECTION["Transverse_Mercator"],PARAMETER["False_Easting",500000.0],PARAMETER["False_Northing",0.0],)"
        R"(PARAMETER["Central_Meridian",-75.0],PARAMETER["Scale_Factor",0.9996],)"
        R"(PARAMETER["Latitude_Of_Origin",0.0],UNIT["Meter",1.0]])");
    EXPECT_EQ(crs.name(), "EPSG:32618");
}

TEST(Crs, KnowsItsUnit) {
    EXPECT_NEAR(Crs::parse("EPSG:2263").metresPerUnit(), metresPerUsFoot, 1e-14);
    EXPECT_TRUE(Crs::parse("EPSG:4269").isGeographic());
    EXPECT_FALSE(Crs::parse("EPSG:2263").isGeographic());
}

TEST(Crs, RefusesWhatIsNoMapAndReadsNoFile) {
    const test::TempFolder folder;
    const std::string file = folder.write("a.prj", Crs::lonLat().wkt()).string();
    for (const std::string& text : std::vector<std::string>{"", "EPSG:1", "north", "EPSG:5703", "EPSG:4978", file}) {
        EXPECT_THAT(test::inputErrorOf([&] { Crs::parse(text); }), HasSubstr("such as EPSG:32618")) << text;
    }
}

TEST(Crs, PicksTheUtmZone) {
    EXPECT_EQ(Crs::utmAt({-74, 40.7}).name(), "EPSG:32618");
    EXPECT_EQ(Crs::utmAt({286, 40.7}).name(), "EPSG:32618");
    EXPECT_EQ(Crs::utmAt({151, -34}).name(), "EPSG:32756");
    EXPECT_EQ(Crs::utmAt({180, 0}).name(), "EPSG:32660");
}

TEST(Transform, TakesLongitudeFirst) {
    // The meridian's arc from the equator to 45 degrees is 4,984,944.378 m.
    const glm::dvec2 point = Transform(Crs::lonLat(), Crs::parse("EPSG:32618"))(glm::dvec2(-75, 45));
    EXPECT_NEAR(point.x, 500'000, 1e-6);
    EXPECT_NEAR(point.y, 0.9996 * 4'984'944.378, 1e-3);
}

TEST(Transform, EquirectangularIsTrueAlongItsLatitudeAndWholeAcrossTheAntimeridian) {
    const Transform transform(Crs::lonLat(), Crs::equirectangular({180, 60}));
    EXPECT_NEAR(transform(glm::dvec2(-179, 60)).x, radius * radiansPerDegree / 2, 1e-6);
    EXPECT_NEAR(transform(glm::dvec2(179, 60)).x, -radius * radiansPerDegree / 2, 1e-6);
}

TEST(Transform, ChangesNothingWithoutTwoDifferentSystems) {
    EXPECT_TRUE(Transform(Crs(), Crs::lonLat()).isIdentity());
    EXPECT_TRUE(Transform(Crs::lonLat(), Crs::lonLat()).isIdentity());
}

TEST(Transform, ManyPointsMatchTheClosedFormAtAnyExtent) {
    const Transform transform(Crs::lonLat(), Crs::parse("EPSG:3857"));
    for (const Box2& box : {Box2{{-74.2, 40.5}, {-73.8, 40.9}}, Box2{{-98, 8}, {-60, 46}}, Box2{{-179, -85}, {179, 85}},
                            Box2{{5, 50}, {5, 50}}}) {
        const auto lonLats = scatter(box, 100'000);
        auto points = lonLats;
        transform.apply(points);
        for (std::size_t i = 0; i < points.size(); ++i) {
            ASSERT_LT(glm::distance(points[i], webMercator(lonLats[i])), 1e-4) << lonLats[i].x << " " << lonLats[i].y;
        }
    }
}

TEST(Transform, ManyPointsAreRightOnBothSidesOfTheCut) {
    const auto lonLats = scatter({{179.9, 10}, {180.1, 10.2}}, 20'000);
    auto points = lonLats;
    Transform(Crs::lonLat(), Crs::parse("EPSG:3857")).apply(points);
    for (std::size_t i = 0; i < points.size(); ++i) {
        ASSERT_NEAR(points[i].x, radius * radiansPerDegree * std::remainder(lonLats[i].x, 360.0), 1e-4);
    }
}

TEST(Transform, APointWithNoImageIsNanAndSpoilsNoOther) {
    const Transform transform(Crs::lonLat(), Crs::parse("EPSG:3857"));
    for (const std::size_t count : {4, 20'000}) {
        auto points = scatter({{1, 1}, {2, 2}}, count);
        points[0] = {NAN, 1};
        points[1] = {1, 200};
        points[2] = {1, INFINITY};
        const glm::dvec2 expected = webMercator(points[3]);
        transform.apply(points);
        for (int i = 0; i < 3; ++i) EXPECT_TRUE(std::isnan(points[i].x)) << i;
        EXPECT_LT(glm::distance(points[3], expected), 1e-4);
    }
}

TEST(Transform, ABoxTakesInTheBulgeOfItsEdges) {
    const Box2 box = Transform(Crs::lonLat(), Crs::parse("EPSG:32618"))(Box2{{-78, 45}, {-72, 46}});
    EXPECT_NEAR(box.min.y, 0.9996 * 4'984'944.378, 1e-3);
}

TEST(Transform, ServesManyThreadsAtOnce) {
    const Transform transform(Crs::lonLat(), Crs::parse("EPSG:3857"));
    std::vector<std::jthread> threads(6);
    for (auto& thread : threads) {
        thread = std::jthread([&] {
            for (const glm::dvec2& point : scatter({{0, 0}, {60, 60}}, 5000)) {
                ASSERT_LT(glm::distance(transform(point), webMercator(point)), 1e-6);
            }
        });
    }
}

}  // namespace
}  // namespace hw
