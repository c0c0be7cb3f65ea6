#pragma once

#include "core/disk_cache.hpp"
#include "geo/attributes.hpp"
#include "impact/value_map.hpp"
#include "scene/scene.hpp"

namespace hw {

/// NaN unless the packed attributes have a number under that key.
float numberUnder(std::string_view attributes, std::size_t key);

/// An overlay's polygons that have a number.
struct Zones {
    ValueMap map;  ///< of their indices
    std::vector<float> values;
    std::vector<double> areas;
    std::vector<bool> isCut;  ///< by the scene's edge
};
/// Throws InputError.
Zones readZones(const Scene& scene, const OverlaySource& overlay, int longestSide);

/// The overlay's rasters, or the field of its polygons, over the part of the scene that they cover. Throws InputError.
ValueMap readOverlay(const Scene& scene, const OverlaySource& overlay, int longestSide, const DiskCache& cache);

}  // namespace hw
