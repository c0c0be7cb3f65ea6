#pragma once

#include <cstddef>

namespace hw {

/// Counted from when the kernel started the process, so that loading its libraries is included. Good to 10 ms.
double secondsSinceProcessStart();

std::size_t residentBytes();
std::size_t peakResidentBytes();

}  // namespace hw
