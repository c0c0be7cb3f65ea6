#pragma once

#include <mutex>

namespace hw {

/// netCDF and HDF5 keep unguarded state for the whole process. Hold this around every call into either, including
/// those that GDAL makes for its netCDF, HDF5 and BAG drivers. A thread may take it more than once.
[[nodiscard]] inline std::unique_lock<std::recursive_mutex> lockNetcdf() {
    static std::recursive_mutex mutex;
    return std::unique_lock(mutex);
}

}  // namespace hw
