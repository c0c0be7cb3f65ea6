// A Vulkan layer that fails as real GPUs do, when a file appears in the folder that HIGHWATER_FAULTS names:
//   lose         the next device to submit work is lost, for good, and the file is removed
//   lose-always  so is every device, for as long as the file is there
//   surface      the next present finds that its surface has gone, and the file is removed
//   memory       the next allocation of over 1 MB fails, as do all on that device after it, and the file is removed
//   dirty        new memory holds noise, for as long as the file is there
#include <vulkan/vk_layer.h>

#include <cstdlib>
#include <filesystem>
#include <map>
#include <mutex>
#include <span>
#include <string_view>

namespace {

struct Device {
    VkDevice handle = VK_NULL_HANDLE;
    PFN_vkGetDeviceProcAddr find = nullptr;
    bool lost = false;
    bool full = false;
};

struct State {
    std::mutex mutex;
    PFN_vkGetInstanceProcAddr find = nullptr;
    std::map<void*, Device> devices;  ///< by dispatch table, which a device shares with its queues
};

State& state() {
    static State only;
    return only;
}

std::filesystem::path trigger(const char* name) {
    const char* folder = std::getenv("HIGHWATER_FAULTS");
    return std::filesystem::path(folder != nullptr ? folder : ".") / name;
}

Device& deviceOf(void* handle) {
    const std::lock_guard lock(state().mutex);
    return state().devices[*static_cast<void**>(handle)];
}

template <class Function>
Function next(void* handle, const char* name) {
    const Device& device = deviceOf(handle);
    return reinterpret_cast<Function>(device.find(device.handle, name));
}

/// The loader's word on what comes after this layer, which is then taken off for the next one.
template <class Info>
auto takeLink(const void* chain, VkStructureType type) {
    auto* info = static_cast<Info*>(const_cast<void*>(chain));
    while (info->sType != type || info->function != VK_LAYER_LINK_INFO)
        info = static_cast<Info*>(const_cast<void*>(info->pNext));
    const auto link = *info->u.pLayerInfo;
    info->u.pLayerInfo = link.pNext;
    return link;
}

VkResult createInstance(const VkInstanceCreateInfo* info, const VkAllocationCallbacks* allocator, VkInstance* made) {
    const auto link = takeLink<VkLayerInstanceCreateInfo>(info->pNext, VK_STRUCTURE_TYPE_LOADER_INSTANCE_CREATE_INFO);
    state().find = link.pfnNextGetInstanceProcAddr;
    return reinterpret_cast<PFN_vkCreateInstance>(state().find(nullptr, "vkCreateInstance"))(info, allocator, made);
}

VkResult createDevice(VkPhysicalDevice physical, const VkDeviceCreateInfo* info, const VkAllocationCallbacks* allocator,
                      VkDevice* made) {
    const auto link = takeLink<VkLayerDeviceCreateInfo>(info->pNext, VK_STRUCTURE_TYPE_LOADER_DEVICE_CREATE_INFO);
    const auto create =
        reinterpret_cast<PFN_vkCreateDevice>(link.pfnNextGetInstanceProcAddr(nullptr, "vkCreateDevice"));
    const VkResult result = create(physical, info, allocator, made);
    if (result == VK_SUCCESS) deviceOf(*made) = {*made, link.pfnNextGetDeviceProcAddr};
    return result;
}

VkResult submit(VkQueue queue, std::uint32_t count, const VkSubmitInfo* work, VkFence fence) {
    Device& device = deviceOf(queue);
    device.lost = device.lost || std::filesystem::remove(trigger("lose")) || exists(trigger("lose-always"));
    if (device.lost) return VK_ERROR_DEVICE_LOST;
    return next<PFN_vkQueueSubmit>(queue, "vkQueueSubmit")(queue, count, work, fence);
}

VkResult present(VkQueue queue, const VkPresentInfoKHR* info) {
    const VkResult result = next<PFN_vkQueuePresentKHR>(queue, "vkQueuePresentKHR")(queue, info);
    return std::filesystem::remove(trigger("surface")) ? VK_ERROR_SURFACE_LOST_KHR : result;
}

/// All of a software driver's memory can be mapped.
void soil(VkDevice device, VkDeviceMemory memory, VkDeviceSize bytes) {
    void* mapped = nullptr;
    if (next<PFN_vkMapMemory>(device, "vkMapMemory")(device, memory, 0, bytes, 0, &mapped) != VK_SUCCESS) return;
    std::uint32_t noise = 1;
    for (std::uint32_t& word : std::span(static_cast<std::uint32_t*>(mapped), bytes / sizeof noise)) {
        noise = noise * 1664525 + 1013904223;
        word = noise ^ noise >> 15U;
    }
    next<PFN_vkUnmapMemory>(device, "vkUnmapMemory")(device, memory);
}

VkResult allocate(VkDevice device, const VkMemoryAllocateInfo* info, const VkAllocationCallbacks* allocator,
                  VkDeviceMemory* made) {
    Device& own = deviceOf(device);
    own.full = own.full || (info->allocationSize > (1U << 20) && std::filesystem::remove(trigger("memory")));
    if (own.full) return VK_ERROR_OUT_OF_DEVICE_MEMORY;
    const VkResult result = next<PFN_vkAllocateMemory>(device, "vkAllocateMemory")(device, info, allocator, made);
    if (result == VK_SUCCESS && exists(trigger("dirty"))) soil(device, *made, info->allocationSize);
    return result;
}

template <class Function>
PFN_vkVoidFunction untyped(Function* function) {
    return reinterpret_cast<PFN_vkVoidFunction>(function);
}

}  // namespace

extern "C" PFN_vkVoidFunction faultDeviceFunction(VkDevice device, const char* text) {
    const std::string_view name = text;
    if (name == "vkGetDeviceProcAddr") return untyped(faultDeviceFunction);
    if (name == "vkQueueSubmit") return untyped(submit);
    if (name == "vkQueuePresentKHR") return untyped(present);
    if (name == "vkAllocateMemory") return untyped(allocate);
    return deviceOf(device).find(device, text);
}

extern "C" PFN_vkVoidFunction faultInstanceFunction(VkInstance instance, const char* text) {
    const std::string_view name = text;
    if (name == "vkGetInstanceProcAddr") return untyped(faultInstanceFunction);
    if (name == "vkGetDeviceProcAddr") return untyped(faultDeviceFunction);
    if (name == "vkCreateInstance") return untyped(createInstance);
    if (name == "vkCreateDevice") return untyped(createDevice);
    return state().find != nullptr ? state().find(instance, text) : nullptr;
}
