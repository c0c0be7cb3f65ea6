#include "geo/raster_info.hpp"

#include <fmt/core.h>
#include <gdal_priv.h>

#include <algorithm>
#include <array>
#include <fstream>
#include <glm/matrix.hpp>

#include "core/text.hpp"
#include "geo/map_service.hpp"
#include "geo/netcdf_drivers.hpp"
#include "geo/netcdf_lock.hpp"
#include "geo/network.hpp"
#include "geo/text_sidecars.hpp"

namespace hw {
namespace {

constexpr int longestSide = 1 << 30;
constexpr double mostBytesInBlock = 1 << 30;

bool isOneOf(std::string_view word, std::initializer_list<std::string_view> words) {
    return std::ranges::find(words, word) != words.end();
}

/// A netCDF file with several grids opens as a list of them.
std::string gridOfHeights(GDALDataset& container, const std::filesystem::path& file) {
    std::vector<std::string> variables;
    for (int i = 1;; ++i) {
        const char* item =
            CSLFetchNameValue(container.GetMetadata("SUBDATASETS"), fmt::format("SUBDATASET_{}_NAME", i).c_str());
        if (item == nullptr) break;
        std::string name = item;
        variables.push_back(printable(name.substr(name.find_last_of(":/") + 1)));
        if (isOneOf(lowercase(variables.back()), {"elevation", "elev", "z", "height", "topo", "dem", "band1"})) {
            return name;
        }
    }
    if (variables.empty()) throw InputError(file, "it holds no raster. Give a GeoTIFF or another raster.");
    variables.resize(std::min<std::size_t>(variables.size(), 12));
    throw InputError(file, fmt::format("it holds several rasters ({}). Extract the one you mean with gdal_translate.",
                                       listOf(variables, "and")));
}

void readPosition(GDALDataset& dataset, RasterInfo& info) {
    std::array<double, 6> t{};
    const OGRSpatialReference* crs = dataset.GetSpatialRef();
    if (dataset.GetGeoTransform(t.data()) != CE_None) {
        if (GDALGCPsToGeoTransform(dataset.GetGCPCount(), dataset.GetGCPs(), t.data(), FALSE) == 0) {
            throw InputError(info.file,
                             "it does not say where it lies. Add a world file, or set its corners with "
                             "gdal_translate -a_ullr, or rectify it with gdalwarp.");
        }
        crs = dataset.GetGCPSpatialRef();
    }
    info.grid = {{t[0], t[3]}, {t[1], t[4], t[2], t[5]}, {dataset.GetRasterXSize(), dataset.GetRasterYSize()}};
    if (!std::ranges::all_of(t, [](double term) { return std::abs(term) < 1e12; }) ||
        std::abs(glm::determinant(info.grid.axes)) < 1e-24) {
        throw InputError(info.file, "its position or pixel size is not usable. Set it with gdal_translate -a_ullr.");
    }
    if (crs == nullptr) info.crsWkt = projectionBeside(info.file);
    if (crs == nullptr || (crs->IsGeographic() == 0 && crs->IsProjected() == 0)) return;
    char* wkt = nullptr;
    const std::array<const char*, 2> options = {"FORMAT=WKT2_2019", nullptr};
    if (crs->exportToWkt(&wkt, options.data()) == OGRERR_NONE) info.crsWkt = wkt;
    CPLFree(wkt);
    if (crs->IsCompound() != 0 && crs->IsVertical() != 0) {
        info.metresPerZUnit = crs->GetTargetLinearUnits("VERT_CS");
        OGRAxisOrientation direction = OAO_Up;
        crs->GetAxis(nullptr, 2, &direction);
        info.positiveDown = direction == OAO_Down;
    }
}

RasterInfo::Content contentOf(GDALDataset& dataset, const RasterInfo& info) {
    GDALRasterBand& first = *dataset.GetRasterBand(1);
    if (first.GetColorTable() != nullptr) return RasterInfo::Content::Palette;
    const bool holdsLight =
        info.isByte || first.GetRasterDataType() == GDT_UInt16 ||
        (first.GetColorInterpretation() >= GCI_RedBand && first.GetColorInterpretation() <= GCI_BlueBand);
    if (dataset.GetRasterCount() >= 3 && holdsLight) return RasterInfo::Content::Colour;
    return info.isByte && info.unitName.empty() && info.scale == 1 ? RasterInfo::Content::Grey
                                                                   : RasterInfo::Content::Numbers;
}

void chooseBands(GDALDataset& dataset, RasterInfo& info) {
    const auto find = [&](GDALColorInterp meaning, int otherwise) {
        for (int number = 1; number <= dataset.GetRasterCount(); ++number) {
            if (dataset.GetRasterBand(number)->GetColorInterpretation() == meaning) return number;
        }
        return otherwise;
    };
    std::vector<int> numbers = {1};
    if (info.content == RasterInfo::Content::Colour) {
        numbers = {find(GCI_RedBand, 1), find(GCI_GreenBand, 2), find(GCI_BlueBand, 3)};
    }
    // An unmarked fourth band is as likely to be infrared, but a map service's is always alpha.
    const int alpha = find(GCI_AlphaBand, info.remote && info.isByte && dataset.GetRasterCount() == 4 &&
                                                  std::string_view(dataset.GetDriverName()) == "WMS"
                                              ? 4
                                              : 0);
    info.hasAlpha = alpha > 1;
    if (info.hasAlpha) numbers.push_back(alpha);
    for (const int number : numbers) {
        int has = 0;
        const double noData = dataset.GetRasterBand(number)->GetNoDataValue(&has);
        info.bands.push_back({number, has != 0 ? std::optional(noData) : std::nullopt});
    }
}

void readValues(GDALDataset& dataset, RasterInfo& info) {
    GDALRasterBand& first = *dataset.GetRasterBand(1);
    info.isByte = first.GetRasterDataType() == GDT_Byte;
    info.isFloat = GDALDataTypeIsFloating(first.GetRasterDataType()) != 0;
    info.scale = first.GetScale();
    info.offset = first.GetOffset();
    info.unitName = trimmed(first.GetUnitType());
    if (const char* positive = first.GetMetadataItem("positive")) info.positiveDown = lowercase(positive) == "down";
    info.content = contentOf(dataset, info);
    chooseBands(dataset, info);
    info.hasMask = (first.GetMaskFlags() & (GMF_PER_DATASET | GMF_ALPHA)) == GMF_PER_DATASET;
    if (const GDALColorTable* table = first.GetColorTable()) {
        for (int i = 0; i < table->GetColorEntryCount(); ++i) {
            const GDALColorEntry& entry = *table->GetColorEntry(i);
            info.palette.push_back({static_cast<std::uint8_t>(entry.c1), static_cast<std::uint8_t>(entry.c2),
                                    static_cast<std::uint8_t>(entry.c3), static_cast<std::uint8_t>(entry.c4)});
        }
    }
    for (const char* key : {"TIFFTAG_COPYRIGHT", "attribution"}) {
        if (const char* credit = dataset.GetMetadataItem(key)) info.attribution = printable(credit);
    }
}

void readLayout(GDALDataset& dataset, RasterInfo& info) {
    GDALRasterBand& first = *dataset.GetRasterBand(1);
    first.GetBlockSize(&info.blockSize.x, &info.blockSize.y);
    const double blockBytes =
        1.0 * info.blockSize.x * info.blockSize.y * GDALGetDataTypeSizeBytes(first.GetRasterDataType());
    if (std::max(info.grid.size.x, info.grid.size.y) > longestSide || blockBytes < 1 || blockBytes > mostBytesInBlock) {
        throw InputError(info.file,
                         "it is over 2^30 pixels across, or stored in pieces of over 1 GiB. Cut it up, or "
                         "rewrite it with gdal_translate -of COG.");
    }
    for (int i = 0; i < first.GetOverviewCount() && first.GetOverview(i) != nullptr; ++i) {
        info.overviews.emplace_back(first.GetOverview(i)->GetXSize(), first.GetOverview(i)->GetYSize());
    }
    info.sequential = isOneOf(dataset.GetDriverName(), {"PNG", "JPEG", "GIF", "BIGGIF", "WEBP", "AAIGrid", "XYZ",
                                                        "GRASSASCIIGrid", "GSAG", "ZMap", "USGSDEM"});
    const CPLStringList parts(dataset.GetFileList());
    for (int i = 0; i < parts.size(); ++i) {
        info.parts.emplace_back(parts[i]);
        info.remote = info.remote || isAddress(parts[i]);
        info.usesNetcdf = info.usesNetcdf || isNetcdf(parts[i]);
    }
}

}  // namespace

Box2 PixelGrid::bounds() const {
    Box2 box;
    for (int i = 0; i < 4; ++i) box.add(toMap(size * glm::ivec2(i & 1, i >> 1)));
    return box;
}

glm::dvec2 RasterInfo::reduction(int overview) const {
    return overview < 0 ? glm::dvec2(1) : glm::dvec2(grid.size) / glm::dvec2(overviews[overview]);
}

int RasterInfo::overviewFor(double factor) const {
    constexpr double rounding = 1.02;  // of an overview's size, to whole pixels
    int best = -1;
    for (int i = 0; i < std::ssize(overviews); ++i) {
        const bool usable = overviews[i].x > 1 && overviews[i].y > 1 && reduction(i).x <= factor * rounding;
        if (usable && reduction(i).x > reduction(best).x) best = i;
    }
    return best;
}

OpenRaster openRaster(const std::filesystem::path& file, bool allowNetwork) {
    if (isAddress(file) && !allowNetwork) throw NetworkRefused(file);
    RasterInfo info{.file = file, .gdalName = gdalNameFor(file.string())};
    info.copy = plainCopyOfGrid(file);
    if (info.copy) {
        info.gdalName = *info.copy;
        info.parts.push_back(file);
    }
    info.usesNetcdf = isNetcdf(file);
    info.opened = OpenedFile(file);
    const NetcdfLock lock(mayUseNetcdf(file));

    GdalScope scope(allowNetwork);
    Dataset dataset = info.gdalName != file.string() ? scope.tryOpen(info.gdalName, DatasetKind::Raster)
                                                     : scope.open(file, DatasetKind::Raster);
    if (!dataset && info.copy) scope.fail(file, "it cannot be read as an ASCII grid", "Check its header.");
    if (!dataset) scope.fail(file, "it could not be fetched", "Check the address and the connection.");
    if (dataset->GetRasterCount() == 0) {
        info.gdalName = gridOfHeights(*dataset, file);
        dataset = scope.open(info.gdalName, DatasetKind::Raster);
        if (dataset->GetRasterCount() == 0) scope.fail(file, "it holds no raster", "Give a GeoTIFF or another raster.");
    }
    readPosition(*dataset, info);
    readLayout(*dataset, info);
    info.remote = info.remote || scope.networkWanted();
    if (info.remote && !allowNetwork) throw NetworkRefused(file);
    readValues(*dataset, info);
    return {std::move(info), std::move(dataset)};
}

}  // namespace hw
