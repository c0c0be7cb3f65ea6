#pragma once

#include <memory>

#include "core/disk_cache.hpp"
#include "core/reporter.hpp"
#include "geo/layer_source.hpp"
#include "ground/imagery.hpp"

namespace hw {

/// Opens pictures of the ground, by the rules of openRasterTerrain(). A "file" may also be an XYZ template
/// (https://host/{z}/{x}/{y}.png) or a WMS address with LAYERS=. `sceneBounds`, which may be empty, says where the
/// pixels of a picture of the whole world are measured. Null, after a warning, if its only sources are servers that
/// did not answer.
std::shared_ptr<const Imagery> openRasterImagery(const LayerSource& source, const Crs& sceneCrs,
                                                 const Box2& sceneBounds, const DiskCache& cache,
                                                 const std::shared_ptr<Reporter>& reporter);

}  // namespace hw
