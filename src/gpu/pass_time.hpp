#pragma once

#include <string>

namespace hw::gpu {

/// How long the GPU spent on one pass, by its own timestamps.
struct PassTime {
    std::string name;
    double milliseconds = 0;
};

}  // namespace hw::gpu
