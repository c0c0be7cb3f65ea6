#pragma once

#include "json/json_file.hpp"
#include "scene/overlay_source.hpp"

namespace hw {

// A transfer function, as scene files and tablets write it. The first two throw InputError.

/// From [low, high].
glm::dvec2 readRange(const JsonValue& value);
/// From a list of colours such as "#ff8000" or "#ff800040", which are evenly spaced, or of [position, colour] pairs.
std::vector<Transfer::Stop> readColourStops(const JsonValue& list);

/// As "#rrggbbaa".
std::string hexOf(Rgba colour);

}  // namespace hw
