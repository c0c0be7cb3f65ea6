#pragma once

#include <cstdint>

namespace hw {

/// A height that the water reached against a building for the first time, and then fell from.
struct Crest {
    std::uint32_t building = 0;
    std::uint32_t step = 0;
    float levelM = 0;
};

}  // namespace hw
