#include "geo/raster_reader.hpp"

#include <gdal_priv.h>

#include <algorithm>
#include <cmath>

#include "geo/netcdf_lock.hpp"

namespace hw {
namespace {

constexpr std::size_t mostIdle = 32;
constexpr int pixelsPerWindow = 512 * 512;

[[noreturn]] void failToRead(const GdalScope& scope, const RasterInfo& info) {
    if (info.remote) scope.fail(info.file, "the server did not give the data", "Check the address and the connection.");
    scope.fail(info.file, "some of it cannot be read", "It may be cut short or damaged: copy or export it again.");
}

/// Splits picks into runs that are each worth one read: next to one another, or in one block.
std::vector<std::span<const int>> runsOf(std::span<const int> picks, int blockSize, int longest) {
    std::vector<std::span<const int>> runs;
    std::size_t first = 0;
    for (std::size_t i = 1; i <= picks.size(); ++i) {
        const bool joins = i < picks.size() && picks[i] - picks[first] < longest &&
                           (picks[i] - picks[i - 1] <= 1 || picks[i] / blockSize == picks[i - 1] / blockSize);
        if (joins) continue;
        runs.push_back(picks.subspan(first, i - first));
        first = i;
    }
    return runs;
}

/// The bands that are wanted of one overview.
class Bands {
public:
    Bands(GDALDataset& dataset, const RasterInfo& info, int overview) : masked_(info.hasMask) {
        for (const auto& wanted : info.bands) {
            GDALRasterBand* band = dataset.GetRasterBand(wanted.number);
            bands_.push_back(band != nullptr && overview >= 0 ? band->GetOverview(overview) : band);
        }
    }

    bool present() const { return std::ranges::count(bands_, nullptr) == 0; }

    glm::ivec2 blockSize() const {
        glm::ivec2 size;
        bands_[0]->GetBlockSize(&size.x, &size.y);
        return glm::max(size, 1);
    }

    bool read(glm::ivec2 at, glm::ivec2 size, std::vector<float>& values) const {
        const std::size_t count = static_cast<std::size_t>(size.x) * size.y;
        values.resize(count * bands_.size());
        const auto step = std::ssize(bands_) * GSpacing{sizeof(float)};
        for (std::size_t i = 0; i < bands_.size(); ++i) {
            if (bands_[i]->RasterIO(GF_Read, at.x, at.y, size.x, size.y, &values[i], size.x, size.y, GDT_Float32, step,
                                    step * size.x, nullptr) != CE_None) {
                return false;
            }
        }
        if (!masked_) return true;
        std::vector<std::uint8_t> mask(count);
        if (bands_[0]->GetMaskBand()->RasterIO(GF_Read, at.x, at.y, size.x, size.y, mask.data(), size.x, size.y,
                                               GDT_Byte, 0, 0, nullptr) != CE_None) {
            return false;
        }
        for (std::size_t i = 0; i < count; ++i) {
            if (mask[i] == 0) values[i * bands_.size()] = NAN;
        }
        return true;
    }

    void dropCachedBlocks() const {
        for (GDALRasterBand* band : bands_) band->FlushCache(false);
    }

private:
    std::vector<GDALRasterBand*> bands_;
    bool masked_;
};

}  // namespace

RasterReader::Handle::Handle(const RasterInfo& info, Dataset opened)
    : name(info.gdalName), usesNetcdf(info.usesNetcdf), dataset(std::move(opened)) {}

RasterReader::Handle::~Handle() {
    const NetcdfLock lock(usesNetcdf);
    dataset.reset();
}

RasterInfo RasterReader::open(const std::filesystem::path& file) {
    constexpr double mostPixelsToDecode = 4e6;
    OpenRaster raster = openRaster(file, allowNetwork_);
    RasterInfo& info = raster.info;
    Handles handle;
    handle.emplace_back(info, std::move(raster.dataset));
    if (!info.remote && (!info.sequential || info.grid.pixelCount() <= mostPixelsToDecode)) {
        const NetcdfLock lock(info.usesNetcdf);
        const GdalScope scope(allowNetwork_);
        std::vector<float> values;
        const bool whole = Bands(*handle.front().dataset, info, -1).read(info.grid.size - 1, {1, 1}, values);
        info.remote = scope.networkWanted();
        if (scope.networkRefused() || (!whole && !info.remote)) failToRead(scope, info);
    }
    giveBack(std::move(handle));
    return std::move(info);
}

std::vector<Pixel> RasterReader::pick(const RasterInfo& info, int overview, std::span<const int> columns,
                                      std::span<const int> rows, const Decode& decode) {
    std::vector<Pixel> pixels(columns.size() * rows.size());
    if (pixels.empty()) return pixels;
    const auto turn = lockIfSequential(info);
    const NetcdfLock lock(info.usesNetcdf);
    GdalScope scope(allowNetwork_);
    Handles handle = borrow(info, scope);
    const Bands bands(*handle.front().dataset, info, overview);
    if (!bands.present()) failToRead(scope, info);

    const glm::ivec2 block = bands.blockSize();
    const int widest = info.inStrips() ? pixelsPerWindow : 512;
    const int tallest = std::max(1, pixelsPerWindow / std::min(widest, info.grid.size.x));
    const auto columnRuns = runsOf(columns, block.x, widest);
    const std::size_t depth = info.bands.size();
    std::vector<float> window, gathered;
    for (const auto rowRun : runsOf(rows, block.y, tallest)) {
        for (const auto columnRun : columnRuns) {
            const glm::ivec2 at(columnRun.front(), rowRun.front());
            const glm::ivec2 size = glm::ivec2(columnRun.back(), rowRun.back()) - at + 1;
            if (!bands.read(at, size, window) || scope.networkRefused()) failToRead(scope, info);
            gathered.resize(columnRun.size() * depth);
            for (const int& row : rowRun) {
                const float* line = &window[static_cast<std::size_t>(row - at.y) * size.x * depth];
                float* out = gathered.data();
                for (const int column : columnRun) {
                    for (std::size_t i = 0; i < depth; ++i) *out++ = line[(column - at.x) * depth + i];
                }
                const std::size_t first = (&row - rows.data()) * columns.size() + (columnRun.data() - columns.data());
                decode(gathered, std::span(pixels).subspan(first, columnRun.size()));
            }
        }
    }
    info.opened.requireSame();
    // The caller keeps what it was given, so GDAL's copy is of use only if a block holds more than that.
    const glm::ivec2 extent(columns.back() - columns.front() + 1, rows.back() - rows.front() + 1);
    if (glm::all(glm::greaterThanEqual(extent, block))) bands.dropCachedBlocks();
    giveBack(std::move(handle));
    return pixels;
}

RasterReader::Handles RasterReader::borrow(const RasterInfo& info, GdalScope& scope) {
    Handles handle;
    {
        const std::lock_guard lock(mutex_);
        const auto found = std::ranges::find(idle_, info.gdalName, &Handle::name);
        if (found != idle_.end()) handle.splice(handle.end(), idle_, found);
    }
    if (handle.empty()) handle.emplace_back(info, scope.tryOpen(info.gdalName, DatasetKind::Raster));
    if (!handle.front().dataset) failToRead(scope, info);
    return handle;
}

void RasterReader::giveBack(Handles handle) {
    Handles surplus;  // closed after the lock has gone
    const std::lock_guard lock(mutex_);
    idle_.splice(idle_.begin(), handle);
    if (idle_.size() > mostIdle) surplus.splice(surplus.end(), idle_, std::prev(idle_.end()));
}

std::unique_lock<std::mutex> RasterReader::lockIfSequential(const RasterInfo& info) {
    if (!info.sequential) return {};
    std::unique_lock lock(mutex_);
    std::mutex& turn = turns_[info.gdalName];
    lock.unlock();
    return std::unique_lock(turn);
}

}  // namespace hw
