#pragma once

#include <bit>
#include <cmath>
#include <cstdint>

/// shallow_water.h for C++. Nothing here branches or calls a library, so that loops over it are vectorised.
namespace hw::sw {

inline float min(float a, float b) {
    return a < b ? a : b;
}
inline float max(float a, float b) {
    return a > b ? a : b;
}
using std::abs;
using std::floor;
using std::sqrt;

/// A third of the exponent makes a guess within 4%, and each of Newton's steps squares the error.
inline float inverseCubeRoot(float value) {
    const auto third = static_cast<std::int32_t>(static_cast<float>(std::bit_cast<std::int32_t>(value)) * (1.0F / 3));
    auto root = std::bit_cast<float>(0x54a2fa8c - third);
    const float share = value * (1.0F / 3);
    root *= 4.0F / 3 - share * root * root * root;
    return root * (4.0F / 3 - share * root * root * root);
}

#define SW_FUNCTION [[gnu::always_inline]] inline
#include "shallow_water.h"

}  // namespace hw::sw
