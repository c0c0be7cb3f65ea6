#pragma once

#include <filesystem>

#include "geo/layer_source.hpp"

namespace hw {

/// Where a layer of rasters lies, in its own terms.
struct RasterExtent {
    Crs crs;      ///< the override, else that of the finest file; unknown if it states none
    Box2 bounds;  ///< to the outer edges of all files, in `crs`
};

/// Throws InputError, or NetworkRefused (geo/network.hpp).
RasterExtent rasterExtent(const LayerSource& source);

enum class RasterKind { None, Terrain, Imagery };

/// Tells by content. None for what is not a raster with a position, such as a mesh in netCDF. A web address or a map
/// service's file is Imagery, and is not contacted.
RasterKind rasterKind(const std::filesystem::path& file);

}  // namespace hw
