#pragma once

#include <functional>

#include "geo/polygon_table.hpp"

class OGRLayer;

namespace hw {

/// Whether a field holds all of a feature's OpenStreetMap tags.
bool isTagField(std::string_view name);

/// Adds the features of `layer` to `table`, calling `tick` every few thousand. Errors go to GDAL's handler.
/// With `filtered`, the layer has a spatial filter.
void readRows(OGRLayer& layer, bool filtered, PolygonTable& table, const std::function<void()>& tick);

}  // namespace hw
