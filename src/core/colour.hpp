#pragma once

#include <cstdint>

namespace hw {

/// An sRGB colour.
struct Rgba {
    std::uint8_t r = 0, g = 0, b = 0, a = 0;

    bool operator==(const Rgba&) const = default;
};

}  // namespace hw
