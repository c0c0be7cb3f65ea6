#pragma once

#include "core/picture.hpp"

namespace hw {

/// A pattern that tiles. Red and green are the slope of ripples, about one half; blue is billows, for clouds and gusts;
/// alpha is an even grain at every scale. It is the same on every machine.
Picture makeNoise();

/// Each pixel of the result is the mean of four. A side of one pixel stays so.
Picture halve(const Picture& picture);

}  // namespace hw
