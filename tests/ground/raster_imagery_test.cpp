#include "ground/raster_fixture.hpp"

namespace hw::test {
namespace {

using RasterImagery = RasterFixture;

auto bandsOf(std::vector<double> values) {
    return [values = std::move(values)](glm::dvec2, int band) { return values[band]; };
}

TEST_F(RasterImagery, ReadsEveryKindOfPixel) {
    const auto palette = [](GDALDataset& dataset) {
        GDALColorTable table;
        const GDALColorEntry entry{10, 20, 30, 255};
        table.SetColorEntry(5, &entry);
        dataset.GetRasterBand(1)->SetColorTable(&table);
    };
    const auto zeroIsMissing = [](GDALDataset& dataset) {
        for (GDALRasterBand* band : dataset.GetBands()) band->SetNoDataValue(0);
    };
    const auto blueFirst = [](GDALDataset& dataset) {
        for (int i = 0; i < 3; ++i)
            dataset.GetRasterBand(i + 1)->SetColorInterpretation(static_cast<GDALColorInterp>(GCI_BlueBand - i));
    };
    const std::vector<std::pair<MadeRaster, Rgba>> cases = {
        {{.type = GDT_Byte, .bands = 3, .value = bandsOf({1, 2, 3})}, {1, 2, 3, 255}},
        {{.type = GDT_Byte, .bands = 3, .value = bandsOf({1, 2, 3}), .driver = "PNG"}, {1, 2, 3, 255}},
        {{.type = GDT_Byte, .bands = 3, .value = bandsOf({1, 2, 3}), .adjust = blueFirst}, {3, 2, 1, 255}},
        {{.type = GDT_Byte,
          .bands = 4,
          .value = bandsOf({200, 100, 0, 51}),
          .options = {"PHOTOMETRIC=RGB", "ALPHA=YES"}},
         {40, 20, 0, 51}},
        {{.type = GDT_Byte, .bands = 4, .value = bandsOf({200, 100, 0, 51}), .options = {"PHOTOMETRIC=RGB"}},
         {200, 100, 0, 255}},
        {{.type = GDT_Byte, .value = constant(90)}, {90, 90, 90, 255}},
        {{.type = GDT_Byte, .bands = 2, .value = bandsOf({100, 51}), .driver = "PNG"}, {20, 20, 20, 51}},
        {{.type = GDT_Byte, .value = constant(5), .adjust = palette}, {10, 20, 30, 255}},
        {{.type = GDT_UInt16, .bands = 3, .value = bandsOf({200 * 257, 100 * 257, 0})}, {200, 100, 0, 255}},
        {{.type = GDT_UInt16, .bands = 3, .value = bandsOf({2000, 400, 0})}, {255, 51, 0, 255}},
        {{.type = GDT_Byte, .bands = 3, .value = bandsOf({255, 0, 0}), .adjust = zeroIsMissing}, {255, 0, 0, 255}},
        {{.type = GDT_Byte, .bands = 3, .value = bandsOf({0, 0, 0}), .adjust = zeroIsMissing}, {0, 0, 0, 0}}};
    for (const auto& [raster, expected] : cases) {
        const auto file = write(raster);
        const auto imagery = imageryOf({{file}});
        EXPECT_EQ(colour(*imagery, 77, 33), expected) << file;
        EXPECT_EQ(colour(*imagery, 200, 0, 80), expected) << file;
        EXPECT_EQ(colour(*imagery, 200.1, 0), Rgba()) << file;
    }
}

TEST_F(RasterImagery, ARampStaysInPlaceAtAnySpacing) {
    const auto ramp = [](glm::dvec2 point, int band) { return std::floor((point - corner)[band % 2] / 4); };
    for (const std::vector<int>& overviews : {std::vector<int>(), std::vector{2, 4}}) {
        const auto imagery = imageryOf({{write({.size = {1024, 1024},
                                                .transform = {corner.x, 1, 0, corner.y + 1024, 0, -1},
                                                .type = GDT_Byte,
                                                .bands = 3,
                                                .value = ramp,
                                                .overviews = overviews})}});
        for (const double spacing : {0.3, 1.0, 3.7, 16.0, 64.0}) {
            const SampleGrid grid{corner + 100.0, spacing, 13, 13};
            const auto colours = imagery->sample(grid);
            for (int i = 0; i < 13 * 13; ++i) {
                const glm::dvec2 expected = (grid.point(i % 13, i / 13) - corner) / 4.0 - 0.5;
                ASSERT_NEAR(colours[i].r, expected.x, 1.5) << spacing;
                ASSERT_NEAR(colours[i].g, expected.y, 1.5) << spacing;
            }
        }
    }
}

TEST_F(RasterImagery, FineStripesAverageToGreyFromAfar) {
    const auto stripes = [](glm::dvec2 point, int) { return static_cast<int>(point.x) % 2 * 200; };
    const auto imagery = imageryOf({{write({.size = {512, 512},
                                            .transform = {corner.x, 1, 0, corner.y + 512, 0, -1},
                                            .type = GDT_Byte,
                                            .value = stripes})}});
    EXPECT_EQ(colour(*imagery, 101.5, 100).r, 200);
    for (const double spacing : {2, 5, 8, 16, 64}) EXPECT_EQ(colour(*imagery, 101.5, 100, spacing).r, 100) << spacing;
}

TEST_F(RasterImagery, AdjoiningFilesShowNoSeamAtAnySpacing) {
    const auto imagery = imageryOf(
        {{write({.size = {21, 20}, .type = GDT_Byte, .value = constant(90), .overviews = {2, 4}}),
          write(
              {.transform = {corner.x + 210, 10, 0, corner.y + 200, 0, -10}, .type = GDT_Byte, .value = constant(90)}),
          write({.transform = {corner.x + 410, 13, 0, corner.y + 203, 0, -13},
                 .type = GDT_Byte,
                 .value = constant(90)})}});
    for (const double spacing : {1, 10, 35, 70}) {
        EXPECT_THAT(imagery->sample({corner, spacing, static_cast<int>(600 / spacing), 3}),
                    testing::Each(Rgba{90, 90, 90, 255}))
            << spacing;
    }
}

TEST_F(RasterImagery, TheFinerFileLiesOverTheCoarser) {
    const auto imagery =
        imageryOf({{write({.transform = {corner.x, 40, 0, corner.y + 800, 0, -40},
                           .type = GDT_Byte,
                           .bands = 3,
                           .value = bandsOf({0, 0, 100})}),
                    write({.type = GDT_Byte, .bands = 4, .value = bandsOf({100, 0, 0, 204}), .driver = "PNG"})}});
    EXPECT_EQ(colour(*imagery, 100, 100), (Rgba{80, 0, 20, 255}));
    EXPECT_EQ(colour(*imagery, 300, 100), (Rgba{0, 0, 100, 255}));
    EXPECT_EQ(imagery->resolution(), 10);
}

TEST_F(RasterImagery, APictureOfTheWholeWorldCoversALocalScene) {
    const auto degrees = [](glm::dvec2 lonLat, int band) { return std::abs(lonLat[band % 2]) * 2; };
    const auto imagery = imageryOf({{write({{360, 180}, {-180, 1, 0, 90, 0, -1}, "EPSG:4326", GDT_Byte, 3, degrees})}});
    EXPECT_EQ(colour(*imagery, 0, 0), (Rgba{150, 81, 150, 255}));
}

TEST_F(RasterImagery, TheCreditIsTheFilesOwnUnlessOneIsGiven) {
    const auto file = write({.type = GDT_Byte, .value = constant(1), .adjust = [](GDALDataset& dataset) {
                                 dataset.SetMetadataItem("TIFFTAG_COPYRIGHT", "The survey");
                             }});
    EXPECT_EQ(imageryOf({{file, file}})->attribution(), "The survey");
    EXPECT_EQ(imageryOf({.files = {file}, .attribution = "The city"})->attribution(), "The city");
}

}  // namespace
}  // namespace hw::test
