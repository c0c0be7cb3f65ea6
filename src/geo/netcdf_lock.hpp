#pragma once

#include <mutex>

namespace hw {

/// netCDF and HDF5 keep unguarded state for the whole process. Hold this around every call into either, including
/// those that GDAL makes for its netCDF, HDF5 and BAG drivers. A thread may take it more than once. It also keeps HDF5
/// from printing errors of its own.
class NetcdfLock {
public:
    /// If not `needed`, it does nothing.
    explicit NetcdfLock(bool needed = true);
    ~NetcdfLock();
    NetcdfLock(const NetcdfLock&) = delete;
    NetcdfLock& operator=(const NetcdfLock&) = delete;

private:
    std::unique_lock<std::recursive_mutex> lock_;
};

}  // namespace hw
