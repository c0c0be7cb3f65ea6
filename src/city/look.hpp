#pragma once

#include "city/traits.hpp"

namespace hw {

/// What a building looks like where its attributes do not say.
struct Look {
    Facade facade = Facade::Plain;
    Rgba wall;
    Rgba flatRoof;
    Rgba pitchedRoof;
    double storeyM = 3;
    std::uint8_t seed = 0;
};

/// A believable look for a building of this size, always the same for the same `idHash`. What `traits` gives is kept.
Look chooseLook(const Traits& traits, double heightM, double areaM2, std::uint64_t idHash);

/// The colour of a building from far away, where its walls and its shadow merge with its roof.
Rgba distantTone(const StoredPart& part, double heightM, double areaM2);

}  // namespace hw
