#pragma once

#include <optional>
#include <string_view>

namespace hw {

/// The length of a unit named "m", "ft" or "us-ft", or spelled out, in any case. Nothing for any other name.
std::optional<double> metresPerNamedUnit(std::string_view name);

}  // namespace hw
