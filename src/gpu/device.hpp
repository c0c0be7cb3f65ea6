#pragma once

#include <functional>
#include <memory>
#include <optional>

#include "gpu/instance.hpp"

namespace hw::gpu {

class PipelineStore;

struct DeviceOptions {
    /// For a window: the extensions that its surface needs, and whether a queue family can present to it.
    std::vector<const char*> instanceExtensions;
    std::function<bool(VkInstance, VkPhysicalDevice, std::uint32_t queueFamily)> canPresent;
    std::optional<int> index;     ///< in listAdapters(); it comes before HIGHWATER_GPU
    bool presentBarrier = false;  ///< enables VK_NV_present_barrier, if the device has it
};

/// The best usable GPU, or the one that HIGHWATER_GPU numbers, with one queue that draws, computes, copies and
/// presents. So nothing ever changes hands between queues.
class Device {
public:
    /// Throws, saying what to do, if there is none.
    explicit Device(const DeviceOptions& options = {});
    ~Device();

    const vk::raii::Instance& instance() const { return instance_.get(); }
    const vk::raii::PhysicalDevice& physical() const { return physical_; }
    const vk::raii::Device& get() const { return device_; }
    const vk::raii::Queue& queue() const { return queue_; }
    std::uint32_t queueFamily() const { return queueFamily_; }
    const Adapter& adapter() const { return adapter_; }
    /// In listAdapters().
    int index() const { return index_; }
    bool hasPresentBarrier() const { return presentBarrier_; }
    const vk::PhysicalDeviceLimits& limits() const { return limits_; }
    /// Like the queue, it is for one thread at a time.
    PipelineStore& pipelines() const { return *pipelines_; }

    /// Takes memory with all of `required`, and with `preferred` too if there is such. Throws OutOfMemory.
    vk::raii::DeviceMemory allocate(const vk::MemoryRequirements& needs, vk::MemoryPropertyFlags required,
                                    vk::MemoryPropertyFlags preferred = {}) const;
    /// For destructors: it does not throw.
    void waitIdle() const noexcept;

private:
    void choose(const DeviceOptions& options);

    Instance instance_;
    vk::raii::PhysicalDevice physical_ = nullptr;
    vk::raii::Device device_ = nullptr;
    vk::raii::Queue queue_ = nullptr;
    std::uint32_t queueFamily_ = 0;
    int index_ = 0;
    bool presentBarrier_ = false;
    Adapter adapter_;
    vk::PhysicalDeviceLimits limits_;
    std::unique_ptr<PipelineStore> pipelines_;
};

}  // namespace hw::gpu
