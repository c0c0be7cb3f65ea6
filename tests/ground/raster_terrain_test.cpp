#include <cfloat>
#include <cstdlib>

#include "core/units.hpp"
#include "ground/raster_fixture.hpp"
#include "ground/raster_layer.hpp"

namespace hw::test {
namespace {

using testing::ElementsAre;
using testing::HasSubstr;
using testing::IsEmpty;
using testing::IsNan;

using RasterTerrain = RasterFixture;

/// Bilinear in x and y, so that interpolation is exact but the nearest pixel or a triangle is not.
double saddle(glm::dvec2 point, int /*band*/ = 0) {
    return (point.x - corner.x) * (point.y - corner.y) / 1024;
}

auto holeOf(double value) {
    return [value](glm::dvec2 point, int) { return point == corner + 105.0 ? value : 7; };
}

TEST_F(RasterTerrain, IsBilinearBetweenCentresAndFlatOutToItsEdge) {
    const auto terrain = terrainOf({{write({.value = saddle})}});
    EXPECT_EQ(terrain->bounds().min, corner);
    EXPECT_EQ(terrain->bounds().max, corner + 200.0);
    EXPECT_NEAR(height(*terrain, 47.3, 121.9), 47.3 * 121.9 / 1024, 1e-6);
    EXPECT_EQ(height(*terrain, 0, 0), 5.0 * 5 / 1024);
    EXPECT_EQ(height(*terrain, 200, 100), 195.0 * 100 / 1024);
    EXPECT_THAT(height(*terrain, 200.01, 100), IsNan());
    EXPECT_THAT(height(*terrain, NAN, 100), IsNan());
    EXPECT_THAT(reporter->warnings(), IsEmpty());
}

TEST_F(RasterTerrain, SamplesOnTheLatticeAreThePixelsThemselves) {
    const auto noise = [](glm::dvec2 point, int) {
        const glm::ivec2 pixel = (point - corner) / 0.3;
        return static_cast<float>(std::sin(pixel.x * 12.9 + pixel.y * 78.2) * 100);
    };
    const auto terrain = terrainOf(
        {{write({{300, 300}, {corner.x, 0.3, 0, corner.y + 90, 0, -0.3}, "EPSG:32618", GDT_Float32, 1, noise})}});
    const Terrain::Lattice lattice = terrain->lattice();
    ASSERT_EQ(lattice.spacing, 0.3);
    const SampleGrid grid{lattice.anchor + glm::dvec2(20, -280) * 0.3, 0.3, 257, 257};
    const auto heights = terrain->sample(grid);
    for (int i = 0; i < 257 * 257; ++i) ASSERT_EQ(heights[i], noise(grid.point(i % 257, i / 257), 0)) << i;
}

TEST_F(RasterTerrain, AdjoiningFilesAreOneSurface) {
    LayerSource source;
    for (const int i : {3, 0, 2, 1}) {
        source.files.push_back(
            write({.transform = {corner.x + 200 * (i & 1), 10, 0, corner.y + 200 * (1 + (i >> 1)), 0, -10},
                   .value = saddle}));
    }
    const SampleGrid grid{corner + 180.0, 1.25, 33, 33};
    const auto heights = terrainOf(source)->sample(grid);
    for (int i = 0; i < 33 * 33; ++i) ASSERT_NEAR(heights[i], saddle(grid.point(i % 33, i / 33)), 1e-5);
}

TEST_F(RasterTerrain, ManyFilesKeepFewOpen) {
    LayerSource source;
    for (int i = 0; i < 120; ++i) {
        source.files.push_back(
            write({.size = {2, 20}, .transform = {corner.x + 20 * i, 10, 0, corner.y + 200, 0, -10}, .value = plane}));
    }
    const auto descriptors = [] { return std::distance(std::filesystem::directory_iterator("/proc/self/fd"), {}); };
    const auto before = descriptors();
    const auto terrain = terrainOf(source);
    for (double east = 10; east < 2400; east += 10)
        ASSERT_EQ(height(*terrain, east, 50), plane(corner + glm::dvec2(east, 50)));
    EXPECT_LT(descriptors() - before, 60);
}

TEST_F(RasterTerrain, FilesOnDifferentGridsLeaveNoGap) {
    const auto terrain =
        terrainOf({{write({.value = constant(1)}),
                    write({.transform = {corner.x + 200, 7, 0, corner.y + 143, 0, -7}, .value = constant(1)})}});
    EXPECT_THAT(terrain->sample({corner + glm::dvec2(190, 50), 0.125, 161, 2}), testing::Each(1.0F));
}

TEST_F(RasterTerrain, TheFinerFileWinsWhereItHasData) {
    const auto coarse =
        write({.size = {10, 10}, .transform = {corner.x, 40, 0, corner.y + 400, 0, -40}, .value = constant(1)});
    const auto fine = write({.value = holeOf(NAN)});
    for (const auto& terrain : {terrainOf({{coarse, fine}}), terrainOf({{fine, coarse}})}) {
        EXPECT_THAT(terrain->sample({corner + glm::dvec2(5, 105), 100, 4, 1}), ElementsAre(7, 1, 1, 1));
        EXPECT_EQ(height(*terrain, 50, 50), 7);
        EXPECT_EQ(terrain->lattice().spacing, 10);
        EXPECT_EQ(terrain->finestSpacingIn({corner + 300.0, corner + 400.0}), 40);
        EXPECT_EQ(terrain->finestSpacingIn({corner, corner + 400.0}), 10);
    }
}

TEST_F(RasterTerrain, EveryKindOfNoDataIsAHoleOfOnePixel) {
    const auto declare = [](double value) {
        return [value](GDALDataset& d) { d.GetRasterBand(1)->SetNoDataValue(value); };
    };
    const auto mask = [](GDALDataset& dataset) {
        dataset.CreateMaskBand(GMF_PER_DATASET);
        GDALRasterBand& band = *dataset.GetRasterBand(1)->GetMaskBand();
        band.Fill(255);
        std::uint8_t zero = 0;
        ASSERT_EQ(band.RasterIO(GF_Write, 10, 9, 1, 1, &zero, 1, 1, GDT_Byte, 0, 0, nullptr), CE_None);
    };
    const std::vector<std::pair<MadeRaster, std::size_t>> cases = {
        {{.value = holeOf(0), .adjust = declare(0)}, 0},
        {{.value = holeOf(-99.9), .adjust = declare(-99.9)}, 0},
        {{.type = GDT_Float64, .value = holeOf(-DBL_MAX), .adjust = declare(-DBL_MAX)}, 0},
        {{.value = holeOf(NAN)}, 0},
        {{.value = holeOf(-FLT_MAX)}, 0},
        {{.value = holeOf(3), .adjust = mask}, 0},
        {{.value = holeOf(-9999)}, 1},
        {{.type = GDT_Int16, .value = holeOf(-32768)}, 1},
        {{.type = GDT_UInt16, .value = holeOf(65535)}, 1}};
    for (const auto& [raster, warnings] : cases) {
        reporter = std::make_shared<Reporter>();
        const auto file = write(raster);
        SCOPED_TRACE(file);
        const auto terrain = terrainOf({{file}});
        EXPECT_THAT(height(*terrain, 109.9, 100.1), IsNan());
        EXPECT_DOUBLE_EQ(height(*terrain, 110.1, 104), 7);
        EXPECT_EQ(reporter->warnings().size(), warnings);
    }
}

TEST_F(RasterTerrain, AppliesScaleThenUnitThenTheUsersOffset) {
    const auto file = write({.type = GDT_Int16, .value = constant(1000), .adjust = [](GDALDataset& dataset) {
                                 dataset.GetRasterBand(1)->SetScale(0.01);
                                 dataset.GetRasterBand(1)->SetOffset(-4);
                                 dataset.GetRasterBand(1)->SetUnitType("ft");
                             }});
    EXPECT_NEAR(height(*terrainOf({.files = {file}, .zOffsetM = 2}), 50, 50), 6 * metresPerFoot + 2, 1e-6);
    EXPECT_NEAR(height(*terrainOf({.files = {file}, .metresPerZUnit = 1}), 50, 50), 6, 1e-6);
}

TEST_F(RasterTerrain, TakesItsUnitFromAVerticalCrs) {
    const auto terrain = terrainOf({{write({.crs = "EPSG:32618+6360", .value = constant(3937)})}});
    EXPECT_NEAR(height(*terrain, 50, 50), 1200, 1e-3);
    EXPECT_EQ(terrain->lattice().anchor, corner + glm::dvec2(5, 195));
    EXPECT_THAT(reporter->warnings(), IsEmpty());
}

TEST_F(RasterTerrain, AGridInFeetIsTakenToHaveHeightsInFeetWithAWarning) {
    const glm::dvec2 feet = corner / metresPerFoot;
    const auto terrain = terrainOf({{write({.transform = {feet.x, 10, 0, feet.y + 200, 0, -10},
                                            .crs = "+proj=utm +zone=18 +datum=WGS84 +units=ft",
                                            .value = constant(10)})}});
    EXPECT_NEAR(height(*terrain, 30, 30), 3.048, 1e-6);
    EXPECT_NEAR(terrain->lattice().spacing, 3.048, 1e-6);
    EXPECT_THAT(reporter->warnings(), ElementsAre(HasSubstr("feet")));
}

TEST_F(RasterTerrain, FollowsARotatedOrUpsideDownGrid) {
    for (const std::array<double, 6>& transform : {std::array<double, 6>{corner.x - 40, 8, 6, corner.y + 120, 6, -8},
                                                   std::array<double, 6>{corner.x, 10, 0, corner.y, 0, 10}}) {
        const auto terrain = terrainOf({{write({.transform = transform, .value = plane})}});
        EXPECT_NEAR(height(*terrain, 93, 88), plane(corner + glm::dvec2(93, 88)), 1e-5);
    }
}

TEST_F(RasterTerrain, LonLatIsReprojectedWhicheverWayLongitudeRuns) {
    const Transform toLonLat(utm, Crs::lonLat());
    for (const double turn : {0.0, 360.0}) {
        const auto slope = [&](glm::dvec2 lonLat, int) {
            return 1000 * (lonLat.x - turn + 75) + 500 * (lonLat.y - 40.6);
        };
        const auto terrain = terrainOf(
            {{write({{200, 200}, {turn - 75.1, 0.001, 0, 40.75, 0, -0.001}, "EPSG:4326", GDT_Float32, 1, slope})}});
        const SampleGrid grid{corner - 3000.0, 30, 257, 257};
        const auto heights = terrain->sample(grid);
        for (int i = 0; i < 257 * 257; i += 97) {
            const glm::dvec2 point = grid.point(i % 257, i / 257);
            ASSERT_NEAR(heights[i], slope(toLonLat(point) + glm::dvec2(turn, 0), 0), 1e-4);
            ASSERT_NEAR(heights[i], terrain->heightAt(point).value_or(NAN), 1e-4);
        }
        EXPECT_NEAR(terrain->lattice().spacing, 97, 1);
    }
}

TEST_F(RasterTerrain, AFileWithNoCrsLiesInTheScenesOrInTheOneGiven) {
    const auto file = write({.crs = "", .value = plane, .driver = "AAIGrid"}, ".asc");
    EXPECT_EQ(height(*terrainOf({{file}}), 50, 50), plane(corner + 50.0));
    const auto shifted = terrainOf({{file}, Crs::parse("+proj=tmerc +lon_0=-75 +k=0.9996 +x_0=499000 +datum=WGS84")});
    EXPECT_NEAR(height(*shifted, 1050, 50), plane(corner + 50.0), 1e-5);
}

TEST_F(RasterTerrain, AFileWithNoCrsWhoseNumbersAreDegreesIsTakenAsLonLatWithAWarning) {
    const auto file = write({.transform = {-75.1, 0.01, 0, 40.75, 0, -0.01}, .crs = "", .value = constant(4)});
    EXPECT_EQ(height(*terrainOf({{file}}), 0, 0), 4);
    EXPECT_THAT(reporter->warnings(), ElementsAre(HasSubstr("longitude and latitude")));
    EXPECT_EQ(openRasterTerrain({{file}}, Crs(), cache, reporter)->heightAt({-75, 40.7}), 4);
}

TEST_F(RasterTerrain, AnAsciiGridAndItsProjectionMayBeSavedWithAByteOrderMark) {
    const std::string grid = "ncols 2\r\nnrows 1\r\nxllcorner 0\r\nyllcorner 4500000\r\ncellsize 10\r\n1.5 2.5\r\n";
    const std::string projection = Crs::parse("+proj=tmerc +lon_0=-75 +k=0.9996 +datum=WGS84").wkt();
    const auto utf16 = [](const std::string& text) {
        std::string bytes = "\xFF\xFE";
        for (const char c : text) bytes += {c, '\0'};
        return bytes;
    };
    folder.write("a.prj", "\xEF\xBB\xBF" + projection);
    folder.write("b.prj", utf16(projection));
    for (const auto& file : {folder.write("a.asc", "\xEF\xBB\xBF" + grid), folder.write("b.asc", utf16(grid)),
                             folder.write("b.txt", grid)}) {
        EXPECT_EQ(height(*terrainOf({{file}}), 10, 5), 2) << file;
    }
}

TEST_F(RasterTerrain, ReadsNetcdf) {
    const auto file = write({.value = plane, .driver = "netCDF"}, ".nc");
    EXPECT_EQ(height(*terrainOf({{file}}), 50, 20), plane(corner + glm::dvec2(50, 20)));
    const auto several =
        write({.bands = 2, .value = [](glm::dvec2, int band) { return 4 + band; }, .driver = "netCDF"}, ".nc");
    EXPECT_EQ(height(*terrainOf({{several}}), 50, 20), 4);
}

TEST_F(RasterTerrain, BadFilesAreNamedWithTheCause) {
    const auto errorOf = [&](const std::filesystem::path& file) {
        return inputErrorOf([&] { terrainOf({{write({.value = plane}), file}}); });
    };
    const std::string whole = MadeRaster{.size = {300, 300}, .value = plane}.bytes();
    EXPECT_THAT(errorOf(folder.write("cut.tif", whole.substr(0, whole.size() / 2))),
                testing::ContainsRegex("cut.tif: .*cut short"));
    EXPECT_THAT(errorOf(write({.transform = {}, .value = plane})), HasSubstr("does not say where it lies"));
    EXPECT_THAT(errorOf(write({.type = GDT_Byte, .bands = 3, .value = plane})), HasSubstr("colours, not heights"));
    EXPECT_THAT(errorOf(write({.crs = "EPSG:4326", .value = plane})), HasSubstr("right crs"));
}

TEST_F(RasterTerrain, AFileReplacedAfterOpeningIsNeverMixedWithTheOldOne) {
    const auto file = write({.size = {600, 600}, .value = plane});
    const auto terrain = terrainOf({{file}});
    EXPECT_EQ(height(*terrain, 50, 50), plane(corner + 50.0));
    std::filesystem::copy_file(write({.size = {601, 600}, .value = constant(99)}), file,
                               std::filesystem::copy_options::overwrite_existing);
    EXPECT_EQ(height(*terrain, 50, 50), plane(corner + 50.0));
    EXPECT_THAT(height(*terrain, 50, -3000), IsNan());
    EXPECT_THAT(reporter->warnings(), ElementsAre(HasSubstr("changed since it was opened")));
}

TEST_F(RasterTerrain, AFileCutAfterOpeningLeavesAHoleAndOneWarning) {
    const auto file = write({.size = {600, 600}, .value = plane});
    const auto terrain = terrainOf({{file}});
    std::filesystem::resize_file(file, 500'000);
    EXPECT_EQ(height(*terrain, 50, 50), plane(corner + 50.0));
    EXPECT_THAT(height(*terrain, 50, -3000), IsNan());
    EXPECT_THAT(height(*terrain, 50, -4000), IsNan());
    EXPECT_THAT(reporter->warnings(), ElementsAre(HasSubstr("cut short")));
}

TEST_F(RasterTerrain, TheExtentIsThatOfAllFilesInTheirOwnCrs) {
    const RasterExtent extent = rasterExtent(
        {{write({.value = plane}), write({.transform = {corner.x + 200, 5, 0, corner.y, 0, -5}, .value = plane})}});
    EXPECT_EQ(extent.crs.name(), "EPSG:32618");
    EXPECT_EQ(extent.bounds.min, corner + glm::dvec2(0, -100));
    EXPECT_EQ(extent.bounds.max, corner + glm::dvec2(300, 200));
}

TEST_F(RasterTerrain, AFilesKindIsToldByItsContent) {
    EXPECT_EQ(rasterKind(write({.type = GDT_Int16, .value = plane}, ".png")), RasterKind::Terrain);
    EXPECT_EQ(rasterKind(write({.type = GDT_Byte, .value = plane})), RasterKind::Imagery);
    EXPECT_EQ(rasterKind(write({.type = GDT_UInt16, .bands = 4, .value = plane})), RasterKind::Imagery);
    EXPECT_EQ(rasterKind(folder.write("a.geojson", R"({"type": "FeatureCollection", "features": []})")),
              RasterKind::None);
    EXPECT_EQ(rasterKind(folder / "absent.tif"), RasterKind::None);
}

TEST_F(RasterTerrain, ManhattansThreeRastersMatchWhatGdalReads) {
    const char* shared = std::getenv("HIGHWATER_SHARED");
    const char* source = std::getenv("HIGHWATER_SOURCE");
    const auto scene =
        (shared != nullptr ? shared : std::filesystem::path(source != nullptr ? source : ".") / "../shared") /
        "scenes/manhattan";
    if (!std::filesystem::exists(scene)) GTEST_SKIP() << "no shared data at " << scene;
    // The values are those of gdallocationinfo.
    EXPECT_NEAR(terrainOf({{scene / "terrain.tif"}})->heightAt({584'005, 4'507'005}).value_or(NAN), 7.76999998092651,
                1e-5);
    EXPECT_EQ(imageryOf({{scene / "streets.tif"}})->sample({{584'005.5, 4'507'005.5}, 1, 1, 1})[0],
              (Rgba{165, 162, 155, 255}));
    const glm::dvec2 centre = Transform(Crs::lonLat(), utm)(glm::dvec2(-74.035078800810552, 40.755018670048422) +
                                                            glm::dvec2(120.5, -200.5) * 0.000225615225604);
    EXPECT_EQ(imageryOf({{scene / "satellite.tif"}})->sample({centre, 1, 1, 1})[0], (Rgba{55, 63, 79, 255}));
    EXPECT_EQ(rasterKind(scene / "fort.63.nc"), RasterKind::None);
    EXPECT_EQ(rasterKind(scene / "buildings.gpkg"), RasterKind::None);
    EXPECT_THAT(reporter->warnings(), IsEmpty());
}

}  // namespace
}  // namespace hw::test
