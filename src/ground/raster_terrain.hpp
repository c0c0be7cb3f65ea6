#pragma once

#include <memory>

#include "core/disk_cache.hpp"
#include "core/reporter.hpp"
#include "geo/layer_source.hpp"
#include "ground/terrain.hpp"

namespace hw {

/// Opens rasters of heights. Pixels are read on demand, into bounded memory. Where files overlap the finer wins, then
/// the earlier. A file with no CRS is taken to be in the scene's. Throws InputError, or NetworkRefused
/// (geo/network.hpp); what goes wrong after opening leaves a hole and a warning.
std::shared_ptr<const Terrain> openRasterTerrain(const LayerSource& source, const Crs& sceneCrs, const DiskCache& cache,
                                                 const std::shared_ptr<Reporter>& reporter);

}  // namespace hw
