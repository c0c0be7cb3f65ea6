#include "geo/raster_band.hpp"

#include <gdal_priv.h>

#include <algorithm>
#include <cmath>

#include "core/error.hpp"
#include "core/files.hpp"
#include "core/text.hpp"
#include "geo/netcdf_lock.hpp"

namespace hw {
namespace {

void readRows(const OpenRaster& raster, int band, int firstRow, std::span<float> values) {
    GdalScope scope;
    const int columns = raster.info.grid.size.x;
    const auto rows = static_cast<int>(values.size() / columns);
    if (raster.dataset->GetRasterBand(band + 1)->RasterIO(GF_Read, 0, firstRow, columns, rows, values.data(), columns,
                                                          rows, GDT_Float32, 0, 0) != CE_None)
        scope.fail(raster.info.file, "it cannot be read to its end",
                   "Copy it again, or wait until the model has written it.");
}

/// It saves reading all of a text grid. Each value has a character and a gap at least.
bool endsAsAWholeText(const RasterInfo& info) {
    const InputFile file(info.file);
    const std::size_t most = 64 * static_cast<std::size_t>(info.grid.size.x) + 64;
    const std::string tail = file.read(file.size() - std::min<std::uint64_t>(file.size(), most), most);
    const std::string_view text = trimmed(tail);
    int values = 0;
    bool within = false;
    for (const char c : text.substr(text.rfind('\n') + 1)) {
        values += c > ' ' && !within ? 1 : 0;
        within = c > ' ';
    }
    return values == info.grid.size.x && tail.ends_with('\n') &&
           static_cast<double>(file.size()) >= 2 * info.grid.pixelCount();
}

}  // namespace

RasterInfo openBands(const std::filesystem::path& file) {
    const NetcdfLock lock;
    OpenRaster raster = openRaster(file, false);
    RasterInfo& info = raster.info;
    constexpr int longestSide = 1'000'000;
    if (std::max(info.grid.size.x, info.grid.size.y) > longestSide)
        throw InputError(file, "it claims over a million cells on a side. Check its header.");
    if (info.content == RasterInfo::Content::Palette || (info.content == RasterInfo::Content::Colour && info.isByte))
        throw InputError(file, "it holds colours, not numbers. Export the values themselves.");
    info.bands.resize(raster.dataset->GetRasterCount());
    std::vector<float> row(info.grid.size.x);
    const bool isText = std::string_view(raster.dataset->GetDriverName()) == "AAIGrid";
    if (isText && endsAsAWholeText(info)) return info;
    // Asked first for a row past the end of a cut text, GDAL takes time that doubles with each missing row.
    for (int at = isText ? 0 : info.grid.size.y - 1; at < info.grid.size.y; ++at)
        readRows(raster, static_cast<int>(info.bands.size()) - 1, at, row);
    return info;
}

void readBand(const std::filesystem::path& file, int band, std::span<float> values) {
    const NetcdfLock lock;
    const OpenRaster raster = openRaster(file, false);
    if (raster.info.grid.pixelCount() != static_cast<double>(values.size()) || band >= raster.dataset->GetRasterCount())
        throw InputError(file, "it has changed since it was opened. Open it again.");
    readRows(raster, band, 0, values);
    GDALRasterBand& stored = *raster.dataset->GetRasterBand(band + 1);
    int hasNoData = 0;
    const auto noData = static_cast<float>(stored.GetNoDataValue(&hasNoData));
    const double scale = stored.GetScale(), offset = stored.GetOffset();
    for (float& value : values)
        value = hasNoData != 0 && value == noData ? NAN : static_cast<float>(value * scale + offset);
}

}  // namespace hw
