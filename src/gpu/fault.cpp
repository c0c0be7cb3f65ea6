#include "gpu/fault.hpp"

#include <fmt/core.h>

#include <algorithm>
#include <thread>

#include "gpu/vulkan.hpp"

namespace hw::gpu {
namespace {

using namespace std::chrono_literals;

constexpr std::size_t mostRecent = 4;
constexpr auto recentFor = 60s;
constexpr auto resetTakes = 5s;
constexpr std::size_t leastGpuBytes = std::size_t{32} << 20;

}  // namespace

std::optional<Fault> faultOf(const std::exception& error) {
    if (dynamic_cast<const OutOfMemory*>(&error) != nullptr) return Fault::NoMemory;
    const auto* vulkan = dynamic_cast<const vk::SystemError*>(&error);
    if (vulkan == nullptr) return std::nullopt;
    switch (static_cast<vk::Result>(vulkan->code().value())) {
        case vk::Result::eErrorDeviceLost:
            return Fault::DeviceLost;
        case vk::Result::eErrorSurfaceLostKHR:
            return Fault::SurfaceLost;
        case vk::Result::eErrorOutOfDeviceMemory:
        case vk::Result::eErrorOutOfHostMemory:
        case vk::Result::eErrorMemoryMapFailed:
        case vk::Result::eErrorTooManyObjects:
            return Fault::NoMemory;
        default:
            return std::nullopt;
    }
}

std::string explain(const std::exception& error) {
    const auto fault = faultOf(error);
    if (!fault) return error.what();
    if (*fault == Fault::DeviceLost) {
        return "The GPU stopped answering. Try again; if it keeps happening, lower --quality, and look for the "
               "driver's complaint in `journalctl -k`.";
    }
    if (*fault == Fault::SurfaceLost) return "The window lost its display. Check the monitor's cable, and start again.";
    return "The GPU has run out of memory. Close other programs that use it, or lower --gpu-memory, --quality or the "
           "picture's size.";
}

std::optional<std::string> Recovery::admit(const std::exception& error, std::size_t& gpuBytes, Clock::time_point now) {
    const auto fault = faultOf(error);
    while (!recent_.empty() && now - recent_.front() > recentFor) recent_.pop_front();
    if (!fault || recent_.size() >= mostRecent) return std::nullopt;
    recent_.push_back(now);
    if (*fault == Fault::DeviceLost) return "The GPU stopped answering, so drawing was started afresh.";
    if (*fault == Fault::SurfaceLost) return "The window lost its display, so drawing was started afresh.";
    gpuBytes = std::min(gpuBytes, std::max(gpuBytes / 2, leastGpuBytes));
    return fmt::format("The GPU ran out of memory, so its tiles now get {} MB. Set --gpu-memory to choose.",
                       gpuBytes >> 20);
}

void Recovery::persist(const std::function<void()>& make) {
    for (const auto deadline = Clock::now() + resetTakes;; std::this_thread::sleep_for(250ms)) {
        try {
            make();
            return;
        } catch (const std::exception&) {
            if (Clock::now() > deadline) throw;
        }
    }
}

}  // namespace hw::gpu
