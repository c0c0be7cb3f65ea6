#pragma once

#include <string>
#include <string_view>

#include "flood/flood_source.hpp"

namespace hw {

/// Moments as users give and read them. Times here are on the axis of FloodInfo::times. An InputError thrown here
/// gives the cause and the advice, and the caller adds the flag or key that the value came from.

double timeOfStep(const FloodInfo& run, long long step);

/// From ISO 8601, or from a number of seconds on the run's own axis. It must lie within the run.
double parseFloodTime(const FloodInfo& run, std::string_view text);

/// ISO 8601, or such as "7200 s" if the run has no date.
std::string describeFloodTime(const FloodInfo& run, double time);

}  // namespace hw
