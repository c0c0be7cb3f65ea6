#include "gpu/instance.hpp"

#include <fmt/core.h>

#include <algorithm>
#include <cstdio>
#include <cstdlib>
#include <string_view>

namespace hw::gpu {
namespace {

VKAPI_ATTR VkBool32 VKAPI_CALL failOnMessage(VkDebugUtilsMessageSeverityFlagBitsEXT /*severity*/,
                                             VkDebugUtilsMessageTypeFlagsEXT /*type*/,
                                             const VkDebugUtilsMessengerCallbackDataEXT* data, void* /*user*/) {
    fmt::print(stderr, "Vulkan validation: {}\n", data->pMessage);
    std::_Exit(1);
}

bool validationWanted() {
    const char* setting = std::getenv("HIGHWATER_VALIDATE");
    return setting != nullptr && std::string_view(setting) == "1";
}

std::string faultOf(const vk::raii::PhysicalDevice& device) {
    if (device.getProperties().apiVersion < VK_API_VERSION_1_3) return "its driver is older than Vulkan 1.3";
    const vk::PhysicalDeviceFeatures features = device.getFeatures();
    if (features.tessellationShader == VK_FALSE) return "it has no tessellation shaders";
    if (features.multiDrawIndirect == VK_FALSE || features.drawIndirectFirstInstance == VK_FALSE) {
        return "it cannot batch indirect draws";
    }
    if (features.depthClamp == VK_FALSE || features.samplerAnisotropy == VK_FALSE) {
        return "it lacks depth clamping or anisotropic filtering";
    }
    // The specification requires every other use of a format that is made here.
    using Use = vk::FormatFeatureFlagBits;
    const auto offers = [&](vk::Format format, vk::FormatFeatureFlags uses) {
        return (device.getFormatProperties(format).optimalTilingFeatures & uses) == uses;
    };
    if (!offers(vk::Format::eD32SfloatS8Uint, Use::eDepthStencilAttachment) ||
        !offers(vk::Format::eD32Sfloat, Use::eDepthStencilAttachment | Use::eSampledImage)) {
        return "it has no float depth buffers";
    }
    if (!offers(vk::Format::eR32Sfloat, Use::eSampledImageFilterLinear)) return "it cannot filter float textures";
    const bool draws = std::ranges::any_of(device.getQueueFamilyProperties(), drawsAndComputes);
    return draws ? "" : "it computes but does not draw";
}

Adapter::Kind kindOf(vk::PhysicalDeviceType type) {
    if (type == vk::PhysicalDeviceType::eDiscreteGpu) return Adapter::Kind::Discrete;
    if (type == vk::PhysicalDeviceType::eIntegratedGpu) return Adapter::Kind::Integrated;
    return type == vk::PhysicalDeviceType::eCpu ? Adapter::Kind::Software : Adapter::Kind::Other;
}

}  // namespace

const char* const driverAdvice =
    "Install your GPU's Vulkan driver, or Mesa's (on Debian: mesa-vulkan-drivers), which also draws without a GPU. "
    "`highwater doctor` shows what this machine has.";

Instance::Instance(std::span<const char* const> extensions) {
    std::vector<const char*> wanted(extensions.begin(), extensions.end());
    const vk::ApplicationInfo application{.pApplicationName = "Highwater", .apiVersion = VK_API_VERSION_1_3};
    vk::InstanceCreateInfo info{.pApplicationInfo = &application};

    const bool validate = validationWanted();
    const char* const layer = "VK_LAYER_KHRONOS_validation";
    const auto synchronization = vk::ValidationFeatureEnableEXT::eSynchronizationValidation;
    const vk::ValidationFeaturesEXT features{.enabledValidationFeatureCount = 1,
                                             .pEnabledValidationFeatures = &synchronization};
    if (validate) {
        wanted.push_back(VK_EXT_DEBUG_UTILS_EXTENSION_NAME);
        wanted.push_back(VK_EXT_VALIDATION_FEATURES_EXTENSION_NAME);
        info.pNext = &features;
        info.enabledLayerCount = 1;
        info.ppEnabledLayerNames = &layer;
    }
    info.enabledExtensionCount = static_cast<std::uint32_t>(wanted.size());
    info.ppEnabledExtensionNames = wanted.data();

    try {
        instance_ = vk::raii::Instance(context_, info);
    } catch (const vk::LayerNotPresentError&) {
        throw std::runtime_error(
            "HIGHWATER_VALIDATE is set, but Vulkan's validation layer is missing. Install vulkan-validationlayers.");
    } catch (const vk::SystemError&) {
        throw std::runtime_error(fmt::format("No Vulkan device was found. {}", driverAdvice));
    }
    if (validate) {
        using Severity = vk::DebugUtilsMessageSeverityFlagBitsEXT;
        using Type = vk::DebugUtilsMessageTypeFlagBitsEXT;
        messenger_ = instance_.createDebugUtilsMessengerEXT({.messageSeverity = Severity::eWarning | Severity::eError,
                                                             .messageType = Type::eValidation | Type::ePerformance,
                                                             .pfnUserCallback = failOnMessage});
    }
}

bool drawsAndComputes(const vk::QueueFamilyProperties& family) {
    const auto both = vk::QueueFlagBits::eGraphics | vk::QueueFlagBits::eCompute;
    return (family.queueFlags & both) == both;
}

Adapter describe(const vk::raii::PhysicalDevice& device) {
    const vk::PhysicalDeviceProperties properties = device.getProperties();
    const std::uint32_t version = properties.apiVersion;
    Adapter adapter{.name = properties.deviceName.data(),
                    .vulkanVersion = fmt::format("{}.{}.{}", VK_API_VERSION_MAJOR(version),
                                                 VK_API_VERSION_MINOR(version), VK_API_VERSION_PATCH(version)),
                    .kind = kindOf(properties.deviceType),
                    .fault = faultOf(device)};
    if (version >= VK_API_VERSION_1_2) {
        const auto chain = device.getProperties2<vk::PhysicalDeviceProperties2, vk::PhysicalDeviceDriverProperties>();
        const auto& driver = chain.get<vk::PhysicalDeviceDriverProperties>();
        adapter.driver = fmt::format("{} {}", driver.driverName.data(), driver.driverInfo.data());
    }
    const vk::PhysicalDeviceMemoryProperties memory = device.getMemoryProperties();
    for (const vk::MemoryHeap& heap : std::span(memory.memoryHeaps.data(), memory.memoryHeapCount)) {
        if (heap.flags & vk::MemoryHeapFlagBits::eDeviceLocal) {
            adapter.memoryBytes = std::max(adapter.memoryBytes, heap.size);
        }
    }
    return adapter;
}

std::vector<Adapter> listAdapters() {
    const Instance instance({});
    std::vector<Adapter> adapters;
    try {
        for (const auto& device : instance.get().enumeratePhysicalDevices()) adapters.push_back(describe(device));
    } catch (const vk::InitializationFailedError&) {
        // The loader's way of saying that its drivers found no device.
        adapters.clear();
    }
    return adapters;
}

}  // namespace hw::gpu
