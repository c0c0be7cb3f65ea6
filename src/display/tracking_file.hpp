#pragma once

#include "display/tracking.hpp"
#include "json/json_file.hpp"

namespace hw {

/// A layout's "tracking". No host is looked up.
Tracking readTracking(const JsonValue& value, Reporter& reporter);

/// Where the tracker's x, y and z point before its yaw, as a layout file spells it.
std::vector<std::string> axisNamesOf(const Tracking& tracking);

}  // namespace hw
