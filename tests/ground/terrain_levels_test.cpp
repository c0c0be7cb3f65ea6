#include <tbb/parallel_for.h>

#include "geo/gdal_scope.hpp"
#include "ground/raster_fixture.hpp"
#include "support/resident_memory.hpp"

namespace hw::test {
namespace {

enum class Storage { InMemory, Strips, Tiles, Overviews, Reprojected };

/// A raster of 1001 by 700 pixels, which is "too large for memory" under a small budget.
class TerrainLevels : public RasterFixture, public testing::WithParamInterface<Storage> {
protected:
    LayerSource sourceOf(const std::function<double(glm::dvec2, int)>& value) {
        MadeRaster raster{
            .size = {1001, 700}, .transform = {corner.x, 0.7, 0, corner.y + 490, 0, -0.7}, .value = value};
        if (GetParam() != Storage::Strips) raster.options = {"TILED=YES"};
        if (GetParam() == Storage::Overviews) raster.overviews = {2, 4, 8};
        if (GetParam() == Storage::Reprojected)
            raster.crs = "+proj=tmerc +lon_0=-75 +k=0.9996 +x_0=500000 +y_0=0.001 +datum=WGS84";
        LayerSource source{{write(raster)}};
        if (GetParam() != Storage::InMemory) source.memoryBytes = 4'000'000;
        return source;
    }

    static double rough(glm::dvec2 point, int /*band*/) { return 50 * std::sin(point.x) * std::cos(point.y * 0.3); }
};

TEST_P(TerrainLevels, APlaneIsTheSamePlaneAtEverySpacing) {
    const auto terrain = terrainOf(sourceOf(plane));
    const Box2 centres = Box2{corner, corner + glm::dvec2(700.7, 490)}.grown(-0.36);
    const auto lattice = terrain->lattice();
    for (int power = -2; power <= 8; ++power) {
        const double spacing = std::ldexp(lattice.spacing, power);
        const SampleGrid grid{lattice.anchor + glm::dvec2(3, -5) * lattice.spacing - 128 * spacing, spacing, 257, 257};
        const auto heights = terrain->sample(grid);
        int checked = 0;
        for (int i = 0; i < 257 * 257; ++i) {
            const glm::dvec2 point = grid.point(i % 257, i / 257);
            if (!centres.grown(0.4).contains(point)) {
                ASSERT_TRUE(std::isnan(heights[i]));
            } else if (centres.contains(point)) {
                // Overviews of a size that does not divide are means over uneven shares of pixels.
                ASSERT_NEAR(heights[i], plane(point), GetParam() == Storage::Overviews ? 2e-3 : 5e-5)
                    << power << " " << i;
                ++checked;
            }
        }
        EXPECT_GT(checked, 0);
    }
}

TEST_P(TerrainLevels, NeighboursMadeOnManyThreadsShareTheirEdgesExactly) {
    const auto terrain = terrainOf(sourceOf(rough));
    const auto lattice = terrain->lattice();
    const glm::dvec2 start =
        lattice.anchor + glm::round((corner + 5.0 - lattice.anchor) / lattice.spacing) * lattice.spacing;
    for (int power = -2; power <= 3; ++power) {
        const double spacing = std::ldexp(lattice.spacing, power);
        std::array<std::vector<float>, 4> tiles;
        tbb::parallel_for(0, 4, [&](int i) {
            tiles[i] = terrain->sample({start + glm::dvec2(i & 1, i >> 1) * (64 * spacing), spacing, 65, 65});
        });
        for (std::size_t i = 0; i < 65; ++i) {
            ASSERT_EQ(tiles[0][i * 65 + 64], tiles[1][i * 65]);
            ASSERT_EQ(tiles[0][std::size_t{64} * 65 + i], tiles[2][i]);
        }
    }
}

INSTANTIATE_TEST_SUITE_P(Storages, TerrainLevels,
                         testing::Values(Storage::InMemory, Storage::Strips, Storage::Tiles, Storage::Overviews,
                                         Storage::Reprojected));

using LargeTerrain = RasterFixture;

TEST_F(LargeTerrain, CoarseLevelsAreCachedUntilTheFileChanges) {
    const auto file = folder / "a.tif";
    const auto coarseHeight = [&](double offsetM) {
        return terrainOf({.files = {file}, .zOffsetM = offsetM, .memoryBytes = 1000})
            ->sample({corner + 100.0, 80, 1, 1})[0];
    };
    MadeRaster{.value = constant(1)}.write(file);
    EXPECT_EQ(coarseHeight(0), 1);
    EXPECT_EQ(coarseHeight(0), 1);
    EXPECT_EQ(cache.usage()["terrain-1"].entries, 1);
    EXPECT_EQ(coarseHeight(10), 11);
    MadeRaster{.value = constant(2)}.write(file);
    EXPECT_EQ(coarseHeight(0), 2);
}

TEST_F(LargeTerrain, TenBillionPixelsStayWithinTheBudget) {
    // Blocks that were never written take no room on disk, but as much as any other in memory.
    const auto file = folder / "huge.tif";
    {
        GdalScope::registerDrivers();
        const std::array<const char*, 4> options = {"TILED=YES", "SPARSE_OK=YES", "BIGTIFF=YES", nullptr};
        const Dataset huge(GetGDALDriverManager()->GetDriverByName("GTiff")->Create(file.c_str(), 100'000, 100'000, 1,
                                                                                    GDT_Float32, options.data()));
        std::array<double, 6> transform = {corner.x, 1, 0, corner.y, 0, -1};
        huge->SetGeoTransform(transform.data());
        float peak = 42;
        ASSERT_EQ(
            huge->GetRasterBand(1)->RasterIO(GF_Write, 98'304, 65'536, 1, 1, &peak, 1, 1, GDT_Float32, 0, 0, nullptr),
            CE_None);
    }
    const double before = residentMegabytes();
    const auto terrain = terrainOf({.files = {file}, .memoryBytes = 16'000'000});
    const glm::dvec2 peak = terrain->lattice().anchor + glm::dvec2(98'304, -65'536);
    for (const double spacing : {1, 16, 2048})
        EXPECT_EQ(terrain->sample({peak - 64 * spacing, spacing, 65, 65}).back(), 42);
    for (int row = 0; row < 20; ++row) {
        for (int column = 0; column < 300; ++column) ASSERT_EQ(height(*terrain, 10 + 300 * column, -10 - 300 * row), 0);
    }
    // That walk read 1500 MB. AddressSanitizer holds on to 256 MB of what is freed.
    EXPECT_LT(residentMegabytes() - before, 600);
    EXPECT_THAT(reporter->warnings(), testing::ElementsAre(testing::HasSubstr("gdaladdo")));
}

}  // namespace
}  // namespace hw::test
