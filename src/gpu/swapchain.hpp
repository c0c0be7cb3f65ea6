#pragma once

#include <optional>

#include "gpu/frame.hpp"

namespace hw::gpu {

/// Shows pictures on a window's surface, in step with its monitor.
class Swapchain {
public:
    /// Takes ownership of `surface`.
    Swapchain(const Device& device, VkSurfaceKHR surface);
    ~Swapchain();

    /// Records a copy of `picture` to the window, submits the frame and presents it. If the window cannot take a
    /// picture just now, as in the middle of a resize, the frame is only submitted.
    void submitAndPresent(FrameQueue& frames, Frame& frame, Image& picture);

private:
    void remake(vk::Extent2D wanted);
    std::optional<std::uint32_t> acquire(vk::Semaphore acquired);

    const Device& device_;
    vk::raii::SurfaceKHR surface_;
    vk::raii::SwapchainKHR swapchain_ = nullptr;
    vk::Extent2D madeFor_;
    vk::Extent2D extent_;
    bool stale_ = true;
    std::vector<vk::Image> images_;
    /// One for each image: only acquiring that image again shows that its presentation has used the semaphore.
    std::vector<vk::raii::Semaphore> drawn_;
    /// One for each frame in flight.
    std::array<vk::raii::Semaphore, 2> acquired_;
    std::size_t turn_ = 0;
};

}  // namespace hw::gpu
