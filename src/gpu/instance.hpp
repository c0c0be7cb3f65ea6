#pragma once

#include <span>
#include <string>
#include <vector>

#include "gpu/adapter.hpp"
#include "gpu/vulkan.hpp"

namespace hw::gpu {

/// With HIGHWATER_VALIDATE=1 in the environment, the validation layer runs with synchronization validation, and its
/// first warning or error ends the process.
class Instance {
public:
    /// Throws, saying what to install, if there is no Vulkan driver.
    explicit Instance(std::span<const char* const> extensions);

    const vk::raii::Instance& get() const { return instance_; }

private:
    vk::raii::Context context_;
    vk::raii::Instance instance_ = nullptr;
    vk::raii::DebugUtilsMessengerEXT messenger_ = nullptr;
};

bool drawsAndComputes(const vk::QueueFamilyProperties& family);

Adapter describe(const vk::raii::PhysicalDevice& device);

/// What to tell a user who has no usable device.
extern const char* const driverAdvice;

}  // namespace hw::gpu
