#pragma once

#include <ogr_spatialref.h>

#include <mutex>
#include <string>

#include "geo/crs.hpp"

namespace hw {

/// Shared by crs.cpp and transform.cpp only.
struct Crs::Data {
    std::string wkt;
    bool geographic = false;
    double metresPerUnit = 1;

    mutable std::mutex mutex;  ///< over the rest: even GDAL's const methods change the object
    OGRSpatialReference reference;
    mutable std::string name;  ///< empty until it has been looked for
};

}  // namespace hw
