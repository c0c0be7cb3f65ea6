#pragma once

#include <cstdint>
#include <filesystem>
#include <functional>
#include <optional>

#include "geo/netcdf_lock.hpp"

namespace hw {

/// A file that netCDF or HDF5 has open.
///
/// HDF5 gives a second opener of a file the first one's view of it, so a run that has grown would not seem to have.
/// Therefore a new handle closes the others of a file that has changed, and those open again when they are next used.
class LibraryHandle {
public:
    /// `open` throws InputError if it fails.
    LibraryHandle(const std::filesystem::path& path, std::function<std::int64_t()> open,
                  std::function<void(std::int64_t)> close);
    ~LibraryHandle();
    LibraryHandle(const LibraryHandle&) = delete;
    LibraryHandle& operator=(const LibraryHandle&) = delete;

    /// Hold the lock for as long as it is used.
    std::int64_t id() const;

private:
    void close() const;

    std::filesystem::path path_;
    std::filesystem::file_time_type written_;
    std::function<std::int64_t()> open_;
    std::function<void(std::int64_t)> close_;
    mutable std::optional<std::int64_t> id_;
};

}  // namespace hw
