#include "geo/netcdf_lock.hpp"

#include <H5Epublic.h>

namespace hw {

NetcdfLock::NetcdfLock(bool needed) {
    if (!needed) return;
    static std::recursive_mutex mutex;
    lock_ = std::unique_lock(mutex);
    // Each thread has its own setting.
    H5Eset_auto2(H5E_DEFAULT, nullptr, nullptr);
}

NetcdfLock::~NetcdfLock() {
    // An error that is left with any thread but the main one has HDF5 print "infinite loop closing library" at the end.
    if (lock_) H5Eclear2(H5E_DEFAULT);
}

}  // namespace hw
