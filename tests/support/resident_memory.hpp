#pragma once

#include "core/process.hpp"

namespace hw::test {

inline double residentMegabytes() {
    return static_cast<double>(residentBytes()) / 1e6;
}

}  // namespace hw::test
