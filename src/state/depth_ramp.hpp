#pragma once

#include <array>
#include <cstdint>

#include "core/colour.hpp"

namespace hw {

enum class DepthRamp : std::uint8_t {
    Continuous,  ///< darker with depth, so that it reads with any colour vision
    Nhc,         ///< the National Hurricane Center's classes: over 1, 3, 6 and 9 feet
};

/// The colours of the depth layer, shared by the water and its legend.
struct RampStops {
    struct Stop {
        float depthM = 0;
        Rgba colour;
    };

    std::array<Stop, 5> stops;  ///< from zero, rising; the last holds for all that is deeper
    bool stepped = false;       ///< each colour holds up to the next stop; otherwise they blend, in sRGB
};

RampStops rampStops(DepthRamp ramp);

}  // namespace hw
