#pragma once

#include <cstdint>

namespace hw {

/// A file that claims more than these is refused before anything is allocated for it.
inline constexpr std::int64_t mostNodes = 100'000'000;
inline constexpr std::int64_t mostElements = 2 * mostNodes;
inline constexpr std::int64_t mostSteps = 5'000'000;

/// No coordinate or depth is larger than this, in any unit.
inline constexpr double largestLength = 1e9;

}  // namespace hw
