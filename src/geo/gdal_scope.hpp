#pragma once

#include <filesystem>
#include <memory>
#include <string>

class GDALDataset;

namespace hw {

struct CloseDataset {
    void operator()(GDALDataset* dataset) const;
};
/// For one thread at a time.
using Dataset = std::unique_ptr<GDALDataset, CloseDataset>;

enum class DatasetKind { Raster, Vector };

/// Put one on the stack around every use of GDAL. It sets GDAL up on first use, and collects the errors that GDAL
/// gives on this thread. GDAL prints nothing, runs no command, and reaches the network only on a thread whose
/// innermost scope allows it.
class GdalScope {
public:
    explicit GdalScope(bool allowNetwork = false);
    ~GdalScope();
    GdalScope(const GdalScope&) = delete;
    GdalScope& operator=(const GdalScope&) = delete;

    /// Needed only before using a driver by name; opening does it.
    static void registerDrivers();

    /// Read-only, and nothing is written beside it. Throws InputError or NetworkRefused.
    Dataset open(const std::filesystem::path& file, DatasetKind kind, const char* const* openOptions = nullptr);
    /// Null where open() would throw.
    Dataset tryOpen(const std::filesystem::path& file, DatasetKind kind, const char* const* openOptions = nullptr);

    bool failed() const { return !error_.empty(); }
    /// GDAL's first error, on one line and without a full stop; empty if there was none.
    const std::string& error() const { return error_; }
    /// Whether something asked for the network. A VRT may do so only when it is read.
    bool networkWanted() const { return networkWanted_; }
    bool networkRefused() const { return networkWanted_ && !allowNetwork_; }
    void clear();
    /// Throws NetworkRefused if that was the cause, else InputError: "FILE: problem (GDAL's error). Advice".
    [[noreturn]] void fail(const std::filesystem::path& file, const std::string& problem,
                           const std::string& advice) const;

    /// For the guards: whether this thread may use the network. The request is noted in its scope.
    static bool askForNetwork();

private:
    GdalScope* outer_;
    bool allowNetwork_;
    bool networkWanted_ = false;
    std::string error_;
};

}  // namespace hw
