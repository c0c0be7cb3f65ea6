#pragma once

#include <filesystem>

namespace hw {

/// Whether GDAL reads it through the netCDF or HDF5 library.
bool isNetcdf(const std::filesystem::path& file);

/// Whether GDAL may call either on opening it, as a VRT may open its sources at once.
bool mayUseNetcdf(const std::filesystem::path& file);

}  // namespace hw
