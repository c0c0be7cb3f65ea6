#include "gpu/device.hpp"

#include <fmt/core.h>

#include <algorithm>
#include <cstdlib>
#include <string_view>

#include "core/error.hpp"
#include "gpu/fault.hpp"
#include "gpu/pipeline_store.hpp"

namespace hw::gpu {
namespace {

std::optional<std::uint32_t> findQueueFamily(const vk::raii::Instance& instance, const vk::raii::PhysicalDevice& device,
                                             const DeviceOptions& options) {
    const auto families = device.getQueueFamilyProperties();
    for (std::uint32_t family = 0; family < families.size(); ++family) {
        if (drawsAndComputes(families[family]) &&
            (!options.canPresent || options.canPresent(*instance, *device, family))) {
            return family;
        }
    }
    return std::nullopt;
}

bool lists(const std::vector<vk::ExtensionProperties>& extensions, std::string_view name) {
    return std::ranges::any_of(extensions, [&](const auto& each) { return name == each.extensionName.data(); });
}

/// The present barrier's support is asked of a surface through this.
constexpr const char* surfaceQueries = VK_KHR_GET_SURFACE_CAPABILITIES_2_EXTENSION_NAME;

bool mayUseBarrier(const DeviceOptions& options) {
    return options.presentBarrier && options.canPresent &&
           lists(vk::raii::Context().enumerateInstanceExtensionProperties(), surfaceQueries);
}

std::vector<const char*> instanceExtensionsFor(const DeviceOptions& options) {
    std::vector<const char*> extensions = options.instanceExtensions;
    if (mayUseBarrier(options)) extensions.push_back(surfaceQueries);
    return extensions;
}

bool offersBarrier(const vk::raii::PhysicalDevice& device) {
    using Barrier = vk::PhysicalDevicePresentBarrierFeaturesNV;
    return lists(device.enumerateDeviceExtensionProperties(), VK_NV_PRESENT_BARRIER_EXTENSION_NAME) &&
           device.getFeatures2<vk::PhysicalDeviceFeatures2, Barrier>().get<Barrier>().presentBarrier == VK_TRUE;
}

}  // namespace

void Device::choose(const DeviceOptions& options) {
    std::vector<vk::raii::PhysicalDevice> devices;
    try {
        devices = instance().enumeratePhysicalDevices();
    } catch (const vk::InitializationFailedError&) {
        devices.clear();
    }
    const char* const asked = options.index ? nullptr : std::getenv("HIGHWATER_GPU");
    std::string faults;
    for (std::size_t index = 0; index < devices.size(); ++index) {
        if (asked != nullptr && std::to_string(index) != asked) continue;
        if (options.index && *options.index != static_cast<int>(index)) continue;
        Adapter adapter = describe(devices[index]);
        const auto family = findQueueFamily(instance(), devices[index], options);
        if (adapter.fault.empty() && !family) adapter.fault = "it cannot present to this display";
        if (!adapter.fault.empty()) {
            faults += fmt::format(" {}: {}.", adapter.name, adapter.fault);
        } else if (family && (!*physical_ || adapter.kind > adapter_.kind)) {
            physical_ = std::move(devices[index]);
            adapter_ = std::move(adapter);
            queueFamily_ = *family;
            index_ = static_cast<int>(index);
        }
    }
    if (*physical_) return;
    if (options.index && !devices.empty()) {
        const std::string why = !faults.empty() ? "cannot be used." + faults
                                : devices.size() == 1
                                    ? "is not there: this machine has only GPU 0."
                                    : fmt::format("is not there: this machine has GPUs 0 to {}.", devices.size() - 1);
        throw InputError(fmt::format("GPU {} {} `highwater doctor` lists them.", *options.index, why));
    }
    if (asked != nullptr && faults.empty() && !devices.empty()) {
        throw InputError(
            fmt::format("HIGHWATER_GPU is \"{}\", but the GPUs are numbered 0 to {}. `highwater doctor` lists them.",
                        asked, devices.size() - 1));
    }
    throw std::runtime_error(
        fmt::format("No {}Vulkan device was found.{} {}", faults.empty() ? "" : "usable ", faults, driverAdvice));
}

Device::Device(const DeviceOptions& options) : instance_(instanceExtensionsFor(options)) {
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
    presentBarrier_ = options.presentBarrier && offersBarrier(physical_) && mayUseBarrier(options);
    vk::PhysicalDevicePresentBarrierFeaturesNV barrier{.presentBarrier = VK_TRUE};
    const vk::PhysicalDeviceVulkan13Features features13{
        .pNext = presentBarrier_ ? &barrier : nullptr, .synchronization2 = VK_TRUE, .dynamicRendering = VK_TRUE};
    std::vector<const char*> extensions;
    if (options.canPresent) extensions.push_back(VK_KHR_SWAPCHAIN_EXTENSION_NAME);
    if (presentBarrier_) extensions.push_back(VK_NV_PRESENT_BARRIER_EXTENSION_NAME);
    device_ = physical_.createDevice({.pNext = &features13,
                                      .queueCreateInfoCount = 1,
                                      .pQueueCreateInfos = &queue,
                                      .enabledExtensionCount = static_cast<std::uint32_t>(extensions.size()),
                                      .ppEnabledExtensionNames = extensions.data(),
                                      .pEnabledFeatures = &features});
    queue_ = device_.getQueue(queueFamily_, 0);
    pipelines_ = std::make_unique<PipelineStore>(*this);
}

Device::~Device() = default;

vk::raii::DeviceMemory Device::allocate(const vk::MemoryRequirements& needs, vk::MemoryPropertyFlags required,
                                        vk::MemoryPropertyFlags preferred) const {
    const vk::PhysicalDeviceMemoryProperties memory = physical_.getMemoryProperties();
    using Property = vk::MemoryPropertyFlagBits;
    const auto needFeatures = Property::eProtected | Property::eLazilyAllocated | Property::eDeviceCoherentAMD;
    // Drivers list the plainest types first, so the first match does not use up the small host-visible window on VRAM.
    for (const vk::MemoryPropertyFlags flags : {required | preferred, required}) {
        for (std::uint32_t type = 0; type < memory.memoryTypeCount; ++type) {
            const vk::MemoryType& kind = memory.memoryTypes[type];
            if ((needs.memoryTypeBits >> type & 1U) == 0 || (kind.propertyFlags & flags) != flags ||
                (kind.propertyFlags & needFeatures) || needs.size > memory.memoryHeaps[kind.heapIndex].size) {
                continue;
            }
            try {
                return device_.allocateMemory({.allocationSize = needs.size, .memoryTypeIndex = type});
            } catch (const vk::OutOfDeviceMemoryError&) {
                continue;
            }
        }
    }
    throw OutOfMemory(fmt::format("{} has no room for {} MB more.", adapter_.name, needs.size >> 20));
}

void Device::waitIdle() const noexcept {
    device_.getDispatcher()->vkDeviceWaitIdle(*device_);
}

}  // namespace hw::gpu
