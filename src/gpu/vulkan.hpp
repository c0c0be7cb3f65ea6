#pragma once

// Vulkan-Hpp is slow to compile, so only headers of gpu/ and of single passes include this.
#include <vulkan/vulkan_raii.hpp>
