#include "geo/geotiff.hpp"

#include <gdal_alg.h>
#include <gdal_priv.h>
#include <ogrsf_frmts.h>

#include <algorithm>
#include <array>
#include <cmath>
#include <stdexcept>

#include "core/text.hpp"
#include "geo/gdal_output.hpp"
#include "geo/gdal_scope.hpp"

namespace hw {
namespace {

constexpr int tileSide = 256;

bool fillMap(GDALDataset& dataset, const OutputMap& map) {
    constexpr int mostCellsAtOnce = 4 << 20;
    const SampleGrid& grid = map.grid;
    const Box2 area = grid.bounds().grown(grid.spacing / 2);
    std::array transform{area.min.x, grid.spacing, 0.0, area.max.y, 0.0, -grid.spacing};
    dataset.SetGeoTransform(transform.data());
    if (map.crs.known()) dataset.SetProjection(map.crs.wkt().c_str());
    for (const auto& [key, value] : map.metadata) dataset.SetMetadataItem(key.c_str(), value.c_str());
    GDALRasterBand& band = *dataset.GetRasterBand(1);
    const float none = map.isClasses ? 0 : -9999;
    band.SetNoDataValue(none);
    band.SetDescription(map.description.c_str());
    band.SetUnitType(map.unit.c_str());
    const int atOnce = std::max(mostCellsAtOnce / grid.columns / tileSide, 1) * tileSide;
    for (int top = 0; top < grid.rows; top += atOnce) {
        const int rows = std::min(atOnce, grid.rows - top);
        std::vector<float> values =
            map.valuesOn({grid.point(0, grid.rows - top - rows), grid.spacing, grid.columns, rows});
        std::ranges::replace_if(
            values, [](float value) { return std::isnan(value); }, none);
        // The file's rows run from the north.
        if (band.RasterIO(GF_Write, 0, top, grid.columns, rows, &values[values.size() - grid.columns], grid.columns,
                          rows, GDT_Float32, 0, -GSpacing{sizeof(float)} * grid.columns, nullptr) != CE_None ||
            band.FlushCache() != CE_None)
            return false;
    }
    return true;
}

bool addOutlines(GDALDataset& dataset, const OutputMap& map, const char* const* options) {
    OutputMap mask = map;
    mask.isClasses = true;
    mask.valuesOn = [&](const SampleGrid& part) {
        std::vector<float> values = map.valuesOn(part);
        for (float& value : values) value = std::isnan(value) ? 0 : 1;
        return values;
    };
    GDALDriverManager& drivers = *GetGDALDriverManager();
    const Dataset pixels(
        drivers.GetDriverByName("MEM")->Create("", map.grid.columns, map.grid.rows, 1, GDT_Byte, nullptr));
    const Dataset traced(drivers.GetDriverByName("Memory")->Create("", 0, 0, 0, GDT_Unknown, nullptr));
    OGRLayer* layer = createLayer(dataset, "outline", map.crs, true, options);
    OGRFieldDefn areaField("area_m2", OFTReal);
    if (!pixels || layer == nullptr || layer->CreateField(&areaField) != OGRERR_NONE || !fillMap(*pixels, mask))
        return false;
    OGRLayer* pieces = traced->CreateLayer("pieces");
    if (GDALPolygonize(pixels->GetRasterBand(1), pixels->GetRasterBand(1), pieces, -1, nullptr, nullptr, nullptr) !=
        CE_None)
        return false;
    const bool inTransaction =
        dataset.TestCapability(ODsCTransactions) != 0 && dataset.StartTransaction() == OGRERR_NONE;
    for (const auto& piece : *pieces) {
        OGRFeature feature(layer->GetLayerDefn());
        feature.SetField(0, piece->GetGeometryRef()->toPolygon()->get_Area());
        feature.SetGeometryDirectly(OGRGeometryFactory::forceToMultiPolygon(piece->StealGeometry()));
        if (layer->CreateFeature(&feature) != OGRERR_NONE) return false;
    }
    return !inTransaction || dataset.CommitTransaction() == OGRERR_NONE;
}

}  // namespace

void writeGeoTiff(const std::filesystem::path& path, int width, int height, const std::vector<std::string>& bandNames,
                  std::span<const double> pixelInterleaved) {
    if (width < 1 || height < 1 || pixelInterleaved.size() != bandNames.size() * width * height) {
        throw std::invalid_argument("writeGeoTiff: the values do not match the size");
    }
    const int bands = static_cast<int>(bandNames.size());
    writeWithGdal(
        path, {"GTiff", {width, height}, bands, GDT_Float64, {"BIGTIFF=IF_NEEDED"}}, [&](GDALDataset& dataset) {
            for (int i = 0; i < bands; ++i) dataset.GetRasterBand(i + 1)->SetDescription(bandNames[i].c_str());
            const GSpacing pixelBytes = GSpacing{sizeof(double)} * bands;
            return dataset.RasterIO(GF_Write, 0, 0, width, height, const_cast<double*>(pixelInterleaved.data()), width,
                                    height, GDT_Float64, bands, nullptr, pixelBytes, pixelBytes * width, sizeof(double),
                                    nullptr) == CE_None;
        });
}

void writeGeoTiff(const std::filesystem::path& path, const OutputMap& map) {
    const GdalOutput output{
        "GTiff",
        {map.grid.columns, map.grid.rows},
        1,
        map.isClasses ? GDT_Byte : GDT_Float32,
        {"TILED=YES", "COMPRESS=DEFLATE", "BIGTIFF=IF_SAFER", map.isClasses ? "PREDICTOR=1" : "PREDICTOR=3"}};
    writeWithGdal(path, output, [&](GDALDataset& dataset) { return fillMap(dataset, map); });
}

void writeOutline(const std::filesystem::path& path, const OutputMap& map) {
    const bool isPackage = lowercase(path.extension().string()) == ".gpkg";
    const std::array<const char*, 2> options{isPackage || !map.crs.known() ? nullptr : "RFC7946=YES", nullptr};
    writeWithGdal(path, {isPackage ? "GPKG" : "GeoJSON"},
                  [&](GDALDataset& dataset) { return addOutlines(dataset, map, options.data()); });
}

}  // namespace hw
