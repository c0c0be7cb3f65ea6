#pragma once

#include <filesystem>
#include <functional>
#include <memory>
#include <optional>
#include <span>
#include <string>
#include <vector>

#include "core/disk_cache.hpp"
#include "core/reporter.hpp"
#include "flood/flood_source.hpp"

namespace hw {

/// What the user says of a run, in place of what its files say.
struct FloodOverrides {
    std::optional<double> metresPerZUnit;
    double zOffsetM = 0;
    std::optional<double> start;  ///< the instant of the run's time zero
};

struct ReadContext {
    FloodOverrides overrides;
    const DiskCache& cache;
    Reporter& reporter;
};

struct OpenedRun {
    std::unique_ptr<FloodSource> source;
    bool isCartesian = false;  ///< the files say that x and y are lengths, so they must not be taken for degrees
};

/// A file that may belong to a run.
struct Candidate {
    /// How the user pointed at it, from the least direct way.
    enum class Asked : std::uint8_t { Beside, InFolder, ByName };

    std::filesystem::path path;
    Asked asked = Asked::InFolder;
    std::string head;  ///< its first few kilobytes, as UTF-8 if they were UTF-16; empty if it cannot be read
};

struct FoundRun {
    std::filesystem::path results;  ///< the file that holds its water
    std::function<OpenedRun(const ReadContext&)> open;
};

/// One family of models. To add one, write its findRuns and list it in open_flood.cpp.
struct FloodFormat {
    const char* needs;  ///< for the message when nothing is found, such as "ADCIRC's fort.63.nc"
    /// The distinct runs among the files, judged by content and without reading much. A file that is merely Beside
    /// may complete a run but never makes one, and a run with a time series is not listed again for its maximum.
    /// Throws InputError for a file that is plainly this family's result but is damaged.
    std::vector<FoundRun> (*findRuns)(std::span<const Candidate> files);
};

}  // namespace hw
