#pragma once

#include <optional>

#include "geo/crs.hpp"
#include "geo/gdal_scope.hpp"
#include "geo/netcdf_lock.hpp"

class OGRLayer;

namespace hw {

/// A vector file held open, and the files in memory that it reads from.
class VectorDataset {
public:
    /// Throws as GdalScope::open() does.
    VectorDataset(const std::filesystem::path& file, GdalScope& scope);

    GDALDataset& dataset() const { return *dataset_; }

private:
    /// Text that GDAL can open by name.
    class MemoryFile {
    public:
        MemoryFile(const std::string& name, std::string text);
        ~MemoryFile();
        MemoryFile(const MemoryFile&) = delete;
        MemoryFile& operator=(const MemoryFile&) = delete;

        const std::string& path() const { return path_; }

    private:
        std::string path_;
        std::string text_;
    };

    NetcdfLock netcdfLock_;  ///< held until the dataset is closed
    MemoryFile settings_;
    std::optional<MemoryFile> utf8_;
    Dataset dataset_;
};

bool isOsm(GDALDataset& dataset);

/// Unknown if the layer states none.
Crs crsOf(OGRLayer& layer);

}  // namespace hw
