#pragma once

#include <cstdint>
#include <string>
#include <vector>

namespace hw::gpu {

/// A Vulkan device of this machine.
struct Adapter {
    /// From least to most wanted.
    enum class Kind : std::uint8_t { Software, Other, Integrated, Discrete };

    std::string name;
    std::string driver;
    std::string vulkanVersion;
    Kind kind = Kind::Other;
    std::uint64_t memoryBytes = 0;
    std::string fault;  ///< why Highwater cannot draw with it; empty if it can
};

/// In the driver's order, which HIGHWATER_GPU counts in. Throws, saying what to install, if there is no driver.
std::vector<Adapter> listAdapters();

}  // namespace hw::gpu
