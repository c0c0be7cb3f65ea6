#include <fmt/core.h>

#include <fstream>

#include "city/values.hpp"
#include "geo/vector_file.hpp"
#include "town.hpp"

namespace hw::test {
namespace {

using Reading = Town;
using testing::AllOf;
using testing::Contains;
using testing::ElementsAre;
using testing::HasSubstr;
using testing::IsEmpty;
using testing::Pair;

const std::string first = rectangle(0, 0, 10, 10), second = rectangle(20, 0, 30, 10), third = rectangle(40, 0, 50, 10);

TEST_F(Reading, EveryFormatAndSystemGivesTheSameBuilding) {
    const std::string csv = "WKT,Name,HEIGHT,Ground_M,built\n" + rectangle(583000, 4506000, 583020, 4506010) +
                            ",Caf\u00e9,12.5,3,1931-05-01";
    for (const char* name : {"a.gpkg", "a.shp", "a.geojson", "a.fgb", "a.gml"}) {
        source.files.clear();
        add(csv, name, {"-s_srs", "EPSG:32618", "-t_srs", "EPSG:4326"});
        const Buildings::Description building = read().describe(0);
        EXPECT_NEAR(building.bounds.min.x, 583000, 0.01) << name;
        EXPECT_NEAR(building.bounds.max.y, 4506010, 0.01) << name;
        EXPECT_EQ(building.bounds.max.z, 15.5) << name;
        EXPECT_EQ(building.groundM, 3) << name;
        EXPECT_EQ(building.name, "Caf\u00e9") << name;
        EXPECT_THAT(building.attributes, Contains(Pair("HEIGHT", "12.5"))) << name;
        EXPECT_THAT(warnings, IsEmpty()) << name;
    }
}

TEST_F(Reading, FeaturesThatShareAnIdAreOneBuildingWithOneLook) {
    const Buildings town =
        read("WKT,id,height,address\n" + first + ",7,10,\n" + third + ",8,10,\n" + second +
             ",7,40,1 Dock Rd\n\"MULTIPOLYGON((" + ring(0, 20, 9, 29) + "),(" + ring(20, 20, 29, 29) + "))\",9,5,");
    EXPECT_EQ(town.count(), 3);
    const Buildings::Description building = at(town, 5, 5);
    EXPECT_EQ(building.id, "7");
    EXPECT_EQ(building.address, "1 Dock Rd");
    EXPECT_EQ(building.bounds.max, glm::dvec3(30, 10, 40));
    EXPECT_EQ(roofAt(town, 5, 5), 10);
    EXPECT_EQ(at(town, 25, 25).id, "9");
    const BuildingMesh mesh = town.mesh({{14, 4}, {16, 6}}, 0.1);
    ASSERT_EQ(mesh.vertices.size(), 16);
    for (std::size_t i = 0; i < 8; ++i) EXPECT_EQ(mesh.vertices[i].colour, mesh.vertices[i + 8].colour);
    EXPECT_EQ(mesh.vertices[0].colour.a, building.seed);
}

TEST_F(Reading, PlaceholderIdsDoNotJoinBuildings) {
    add("WKT,Id,height\n" + first + ",0,9\n" + second + ",0,9\n" + third + ",5,9\n" + rectangle(5000, 0, 5010, 9) +
        ",5,9\n" + rectangle(60, 0, 70, 9) + ",1,9");
    add("WKT,Id,height\n" + rectangle(80, 0, 90, 9) + ",1,9", "next.shp");
    EXPECT_EQ(read().count(), 6);
    source.fields["id"] = "Id";
    EXPECT_EQ(read().count(), 3);
}

TEST_F(Reading, MissingHeightsGiveOneWarningEvenFromTheCache) {
    cache = DiskCache(folder / "cache", 1 << 24);
    add("WKT,height,floors\n" + first + ",,5\n" + second + ",-9999,\n" + third + ",20,2");
    for (int pass = 0; pass < 2; ++pass) {
        const Buildings town = read();
        EXPECT_EQ(roofAt(town, 5, 5), 15);
        EXPECT_EQ(roofAt(town, 25, 5), 9);
        EXPECT_EQ(roofAt(town, 45, 5), 20);
        EXPECT_THAT(at(town, 45, 5).attributes, ElementsAre(Pair("height", "20"), Pair("floors", "2")));
        EXPECT_THAT(warnings, ElementsAre(HasSubstr("2 of 3")));
        site.groundAt = [](glm::dvec2) -> double { throw std::logic_error("the cache was not used"); };
    }
}

TEST_F(Reading, TheCacheNoticesNewAttributesGroundAndSettings) {
    cache = DiskCache(folder / "cache", 1 << 24);
    add("WKT,height\n" + first + ",30", "taller.shp");
    source.files.clear();
    add("WKT,height\n" + first + ",10", "town.shp");
    EXPECT_EQ(roofAt(read(), 5, 5), 10);
    std::filesystem::rename(folder / "taller.dbf", folder / "town.dbf");
    EXPECT_EQ(roofAt(read(), 5, 5), 30);
    site.groundAt = [](glm::dvec2) { return 2.0; };
    site.groundVersion = "higher";
    EXPECT_EQ(roofAt(read(), 5, 5), 32);
    source.metresPerZUnit = 0.5;
    EXPECT_EQ(roofAt(read(), 5, 5), 17);
}

TEST_F(Reading, UnitsComeFromTheSceneTheNameOrTheSystem) {
    add("WKT,height_ft,ground\n" + first + ",100,10");
    EXPECT_NEAR(roofAt(read(), 5, 5), 40.48, 1e-4);
    source.metresPerZUnit = 0.3048;
    source.zOffsetM = 1;
    EXPECT_NEAR(roofAt(read(), 5, 5), 34.528, 1e-4);
    source = {};
    add("WKT,height\n" + rectangle(980000, 195000, 980100, 195100) + ",100", "feet.gpkg", {"-a_srs", "EPSG:2263"});
    EXPECT_NEAR(read().bounds().max.z, 30.48, 1e-3);
    EXPECT_THAT(warnings, ElementsAre(HasSubstr("z_unit")));
    source = {};
    add("WKT,heightroof,groundelev\n" + first + ",90,10", "nyc.gpkg");
    EXPECT_NEAR(read().bounds().max.z, 30.48, 1e-3);
    EXPECT_THAT(warnings, ElementsAre(HasSubstr("feet")));
}

TEST_F(Reading, TextSavedOnWindowsGivesTheSameName) {
    const std::string latin1 = "WKT,height,name\r\n" + first + ",10, Caf\xE9\r\n";
    std::string utf16 = "\xFF\xFE";
    for (const char byte : latin1) utf16 += {byte, '\0'};
    source.crs = site.crs;
    source.files = {folder.write("wide.csv", utf16)};
    EXPECT_TRUE(holdsPolygons(source.files[0]));
    EXPECT_EQ(read().describe(0).name, "Caf\u00e9");
    EXPECT_THAT(warnings, IsEmpty());
    source.files = {folder.write("narrow.csv", latin1)};
    EXPECT_EQ(read().describe(0).name, "Caf\u00e9");
    EXPECT_THAT(warnings, ElementsAre(HasSubstr("Latin-1")));
}

TEST_F(Reading, GivenColoursAndFacadesAreKept) {
    const BuildingMesh mesh =
        exactMesh(read("WKT,height,colour,roof_colour,facade\n" + first + ",10,#102030,#A0b,Ribbon"));
    for (const BuildingVertex& vertex : mesh.vertices) {
        const bool roof = vertex.normal[2] > 0;
        EXPECT_EQ(vertex.facade, roof ? Facade::Roof : Facade::Ribbon);
        EXPECT_EQ(channels(vertex.colour), roof ? glm::vec3(170, 0, 187) : glm::vec3(16, 32, 48));
    }
}

TEST_F(Reading, AMissingFieldOrLayerListsThoseThereAre) {
    add("WKT,h,label\n" + first + ",10,x", "town.gpkg", {"-nln", "north"});
    add("WKT,h\n" + second + ",10", "town.gpkg", {"-nln", "south", "-update"});
    EXPECT_THAT(refusal(), AllOf(HasSubstr("several layers"), HasSubstr("north"), HasSubstr("south")));
    source.layer = "east";
    EXPECT_THAT(refusal(), AllOf(HasSubstr("town.gpkg"), HasSubstr("east"), HasSubstr("south")));
    source.layer = "north";
    source.fields["height"] = "tall";
    EXPECT_THAT(refusal(), AllOf(HasSubstr("tall"), HasSubstr("label")));
    source.fields = {{"hieght", "h"}};
    EXPECT_THAT(refusal(), AllOf(HasSubstr("hieght"), HasSubstr("roof_shape")));
    source.fields = {{"height", "H"}, {"id", "fid"}};
    EXPECT_EQ(roofAt(read(), 5, 5), 10);
}

TEST_F(Reading, BuildingsOutsideTheSiteAreLeftOut) {
    add("WKT,height\n" + first + ",10\n" + second + ",10\n" + rectangle(9000, 9000, 9010, 9010) + ",10");
    site.bounds = {{0, 0}, {21, 10}};
    EXPECT_EQ(read().count(), 2);
    site.bounds = {{-900, -900}, {-800, -800}};
    EXPECT_THAT(refusal(), AllOf(HasSubstr("do not overlap"), HasSubstr("buildings.crs")));
}

TEST_F(Reading, AFileWithNoSystemOpensWithAWarning) {
    add("WKT,height\n" + rectangle(-75, 0, -74.9999, 0.0001) + ",10", "degrees.shp", {});
    EXPECT_NEAR(read().bounds().min.x, 500000, 0.01);
    EXPECT_THAT(warnings, ElementsAre(HasSubstr("lon/lat")));
    source = {};
    add("WKT,height\n" + rectangle(583000, 4506000, 583020, 4506010) + ",10", "metres.geojson", {});
    EXPECT_NEAR(read().bounds().min.x, 583000, 0.01);
    EXPECT_THAT(warnings, ElementsAre(HasSubstr("the scene's system")));
}

TEST_F(Reading, MissingEmptyAndCutFilesAreRefusedByName) {
    std::string csv = "WKT,height\n";
    for (int i = 0; i < 2000; ++i) csv += rectangle(i * 20, 0, i * 20 + 10, 10) + ",10\n";
    for (const char* name : {"cut.gpkg", "cut.shp", "cut.geojson", "cut.fgb"}) {
        source.files.clear();
        const std::filesystem::path path = add(csv, name);
        std::filesystem::resize_file(path, std::filesystem::file_size(path) * 2 / 3);
        EXPECT_THAT(refusal(), HasSubstr(name));
    }
    for (const auto& path : {folder / "absent.gpkg", folder.write("empty.gpkg", ""), folder.write("a.txt", "hello")}) {
        source.files = {path};
        EXPECT_THAT(refusal(), HasSubstr(path.string()));
        EXPECT_FALSE(holdsPolygons(path));
    }
}

TEST_F(Reading, AGeoPackageWithDamagedPagesIsRefused) {
    std::string csv = "WKT,height\n";
    for (int i = 0; i < 40000; ++i) csv += rectangle(i, 0, i + 1, 10) + ",10\n";
    const std::filesystem::path path = add(csv, "town.gpkg", {"-a_srs", "EPSG:32618", "-lco", "SPATIAL_INDEX=NO"});
    std::fstream(path, std::ios::in | std::ios::out).seekp(std::filesystem::file_size(path) * 3 / 4)
        << std::string(20000, '\0');
    EXPECT_THAT(refusal(), HasSubstr("damaged"));
}

TEST_F(Reading, OnlyFilesWithPolygonsHoldThem) {
    EXPECT_TRUE(holdsPolygons(add("WKT,a\n" + first + ",1")));
    EXPECT_FALSE(holdsPolygons(add("WKT,a\nPOINT(1 2),1", "points.geojson")));
    source.files.erase(source.files.begin());
    EXPECT_THAT(refusal(), HasSubstr("no building polygons"));
}

TEST_F(Reading, FindForgivesCaseSpacingAndShortForms) {
    const Buildings town = read("WKT,id,height,name,address\n" + first + ",1,9,St. Mary's Caf\u00e9,120 WALL STREET\n" +
                                second + ",2,9,,12 Wall St\n" + third + ",3,9,Wall Tower,5 East 10th Street");
    const auto ids = [&](const char* text, std::size_t most = 5) {
        std::vector<std::string> found;
        for (const std::uint32_t building : town.find(text, most)) found.push_back(town.describe(building).id);
        return found;
    };
    EXPECT_THAT(ids("  12   wall street "), ElementsAre("2", "1"));
    EXPECT_THAT(ids("120 Wall St."), ElementsAre("1"));
    EXPECT_THAT(ids("saint marys cafe"), ElementsAre("1"));
    EXPECT_THAT(ids("5 e 10 st"), ElementsAre("3"));
    EXPECT_THAT(ids("wall", 1), ElementsAre("3"));
    EXPECT_THAT(ids("broadway"), IsEmpty());
    EXPECT_THAT(ids(" "), IsEmpty());
}

TEST(Lengths, AreReadAsPeopleTypeThem) {
    const std::map<std::string, double> lengths{{"12", 12},        {" 12 m ", 12},    {"12,5", 12.5},   {"12.5M", 12.5},
                                                {"40'", 12.192},   {"40 ft", 12.192}, {"7'6\"", 2.286}, {"3;4", 3},
                                                {"1,250 ft", 381}, {"1.2e1", 12},     {"12\u00a0m", 12}};
    for (const auto& [text, metres] : lengths) EXPECT_NEAR(parseLength(text, 1).value_or(-1), metres, 1e-9) << text;
    for (const char* text : {"", "tall", "12 storeys", "nan", "1e999"}) EXPECT_FALSE(parseLength(text, 1)) << text;
    EXPECT_EQ(parseLength("10", 0.5), 5);
    EXPECT_EQ(parseLength("10 m", 0.5), 10);
}

}  // namespace
}  // namespace hw::test
