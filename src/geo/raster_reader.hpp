#pragma once

#include <cstdint>
#include <functional>
#include <list>
#include <map>
#include <mutex>
#include <span>

#include "geo/raster_info.hpp"

namespace hw {

/// A height or a colour, as its four bytes.
using Pixel = std::uint32_t;

/// Reads pixels from any number of rasters, while keeping few of them open. Safe on any thread.
class RasterReader {
public:
    /// Makes pixels from the values of RasterInfo::bands, interleaved. What a mask hides is NaN.
    using Decode = std::function<void(std::span<const float> values, std::span<Pixel> pixels)>;

    explicit RasterReader(bool allowNetwork) : allowNetwork_(allowNetwork) {}

    /// Also reads the last pixel where that is cheap, to find a cut file. Throws InputError or NetworkRefused.
    RasterInfo open(const std::filesystem::path& file);

    /// The pixels where `columns` and `rows`, which both ascend, cross: row by row. Only the file's blocks that hold
    /// some are decoded. Throws InputError or NetworkRefused.
    std::vector<Pixel> pick(const RasterInfo& info, int overview, std::span<const int> columns,
                            std::span<const int> rows, const Decode& decode);

private:
    struct Handle {
        Handle(const RasterInfo& info, Dataset opened);
        ~Handle();
        Handle(const Handle&) = delete;
        Handle& operator=(const Handle&) = delete;

        std::string name;
        bool usesNetcdf;
        Dataset dataset;
    };
    using Handles = std::list<Handle>;

    /// A list of one.
    Handles borrow(const RasterInfo& info, GdalScope& scope);
    void giveBack(Handles handle);
    std::unique_lock<std::mutex> lockIfSequential(const RasterInfo& info);

    bool allowNetwork_;
    std::mutex mutex_;
    Handles idle_;  ///< the last used first
    std::map<std::string, std::mutex> turns_;
};

}  // namespace hw
