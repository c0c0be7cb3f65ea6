#include "gpu/device.hpp"

#include <fmt/core.h>

#include <cstdlib>
#include <optional>

#include "core/error.hpp"

namespace hw::gpu {
namespace {

std::optional<std::uint32_t> findQueueFamily(const vk::raii::Instance& instance, const vk::raii::PhysicalDevice& device,
                                             const DeviceOptions& options) {
    const auto families = device.getQueueFamilyProperties();
    for (std::uint32_t family = 0; family < families.size(); ++family) {
        if ((families[family].queueFlags & vk::QueueFlagBits::eGraphics) &&
            (!options.canPresent || options.canPresent(*instance, *device, family))) {
            return family;
        }
    }
    return std::nullopt;
}

}  // namespace

void Device::choose(const DeviceOptions& options) {
    std::vector<vk::raii::PhysicalDevice> devices;
    try {
        devices = instance().enumeratePhysicalDevices();
    } catch (const vk::InitializationFailedError&) {
        devices.clear();
    }
    const char* const asked = std::getenv("HIGHWATER_GPU");
    std::string faults;
    for (std::size_t index = 0; index < devices.size(); ++index) {
        if (asked != nullptr && std::to_string(index) != asked) continue;
        Adapter adapter = describe(devices[index]);
        const auto family = findQueueFamily(instance(), devices[index], options);
        if (adapter.fault.empty() && !family) adapter.fault = "it cannot present to this display";
        if (!adapter.fault.empty()) {
            faults += fmt::format(" {}: {}.", adapter.name, adapter.fault);
        } else if (family && (!*physical_ || adapter.kind > adapter_.kind)) {
            physical_ = std::move(devices[index]);
            adapter_ = std::move(adapter);
            queueFamily_ = *family;
        }
    }
    if (*physical_) return;
    if (asked != nullptr && faults.empty() && !devices.empty()) {
        throw InputError(
            fmt::format("HIGHWATER_GPU is \"{}\", but the GPUs are numbered 0 to {}. `highwater doctor` lists them.",
                        asked, devices.size() - 1));
    }
    throw std::runtime_error(
        fmt::format("No {}Vulkan device was found.{} {}", faults.empty() ? "" : "usable ", faults, driverAdvice));
}

Device::Device(const DeviceOptions& options) : instance_(options.instanceExtensions) {
    choose(options);
    limits_ = physical_.getProperties().limits;

    const float priority = 1;
    const vk::DeviceQueueCreateInfo queue{
        .queueFamilyIndex = queueFamily_, .queueCount = 1, .pQueuePriorities = &priority};
    const vk::PhysicalDeviceFeatures features{.tessellationShader = VK_TRUE,
                                              .multiDrawIndirect = VK_TRUE,
                                              .drawIndirectFirstInstance = VK_TRUE,
                                              .depthClamp = VK_TRUE,
                                              .samplerAnisotropy = VK_TRUE};
    const vk::PhysicalDeviceVulkan13Features features13{.synchronization2 = VK_TRUE, .dynamicRendering = VK_TRUE};
    const char* const swapchain = VK_KHR_SWAPCHAIN_EXTENSION_NAME;
    device_ = physical_.createDevice({.pNext = &features13,
                                      .queueCreateInfoCount = 1,
                                      .pQueueCreateInfos = &queue,
                                      .enabledExtensionCount = options.canPresent ? 1U : 0U,
                                      .ppEnabledExtensionNames = &swapchain,
                                      .pEnabledFeatures = &features});
    queue_ = device_.getQueue(queueFamily_, 0);
}

vk::raii::DeviceMemory Device::allocate(const vk::MemoryRequirements& needs, vk::MemoryPropertyFlags required,
                                        vk::MemoryPropertyFlags preferred) const {
    const vk::PhysicalDeviceMemoryProperties memory = physical_.getMemoryProperties();
    // Drivers list the plainest types first, so the first match does not use up the small host-visible window on VRAM.
    for (const vk::MemoryPropertyFlags flags : {required | preferred, required}) {
        for (std::uint32_t type = 0; type < memory.memoryTypeCount; ++type) {
            if ((needs.memoryTypeBits >> type & 1U) == 0 || (memory.memoryTypes[type].propertyFlags & flags) != flags) {
                continue;
            }
            try {
                return device_.allocateMemory({.allocationSize = needs.size, .memoryTypeIndex = type});
            } catch (const vk::OutOfDeviceMemoryError&) {
                continue;
            }
        }
    }
    throw std::runtime_error(
        fmt::format("{} has no room for {} MB more. Lower --gpu-memory, --quality or the picture's size.",
                    adapter_.name, needs.size >> 20));
}

void Device::waitIdle() const noexcept {
    device_.getDispatcher()->vkDeviceWaitIdle(*device_);
}

}  // namespace hw::gpu
