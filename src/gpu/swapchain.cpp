#include "gpu/swapchain.hpp"

#include <algorithm>

namespace hw::gpu {
namespace {

/// A window that is covered may never give an image back, and its events must still be handled.
constexpr std::uint64_t acquireTimeoutNs = 250'000'000;

/// Pictures are sRGB-encoded already, and a blit to an sRGB format would encode them again.
vk::SurfaceFormatKHR chooseFormat(const std::vector<vk::SurfaceFormatKHR>& offered) {
    for (const vk::Format format : {vk::Format::eB8G8R8A8Unorm, vk::Format::eR8G8B8A8Unorm,
                                    vk::Format::eA2R10G10B10UnormPack32, vk::Format::eA2B10G10R10UnormPack32}) {
        const vk::SurfaceFormatKHR wanted{format, vk::ColorSpaceKHR::eSrgbNonlinear};
        if (std::ranges::find(offered, wanted) != offered.end()) return wanted;
    }
    throw std::runtime_error("The display takes neither 24-bit nor 30-bit colour. Set it to one of them.");
}

vk::Offset3D farCorner(vk::Extent2D extent) {
    return {static_cast<std::int32_t>(extent.width), static_cast<std::int32_t>(extent.height), 1};
}

void recordCopy(const vk::raii::CommandBuffer& commands, Image& picture, vk::Image shown, vk::Extent2D extent) {
    using Stage = vk::PipelineStageFlagBits;
    picture.use(commands, Use::CopyFrom);
    vk::ImageMemoryBarrier barrier{.dstAccessMask = vk::AccessFlagBits::eTransferWrite,
                                   .newLayout = vk::ImageLayout::eTransferDstOptimal,
                                   .srcQueueFamilyIndex = VK_QUEUE_FAMILY_IGNORED,
                                   .dstQueueFamilyIndex = VK_QUEUE_FAMILY_IGNORED,
                                   .image = shown,
                                   .subresourceRange = {vk::ImageAspectFlagBits::eColor, 0, 1, 0, 1}};
    commands.pipelineBarrier(Stage::eTransfer, Stage::eTransfer, {}, {}, {}, barrier);

    const vk::ImageSubresourceLayers colour{vk::ImageAspectFlagBits::eColor, 0, 0, 1};
    vk::ImageBlit blit{.srcSubresource = colour, .dstSubresource = colour};
    blit.srcOffsets[1] = farCorner(picture.extent());
    blit.dstOffsets[1] = farCorner(extent);
    commands.blitImage(picture.get(), picture.layout(), shown, barrier.newLayout, blit, vk::Filter::eNearest);

    barrier.srcAccessMask = std::exchange(barrier.dstAccessMask, {});
    barrier.oldLayout = std::exchange(barrier.newLayout, vk::ImageLayout::ePresentSrcKHR);
    commands.pipelineBarrier(Stage::eTransfer, Stage::eBottomOfPipe, {}, {}, {}, barrier);
}

}  // namespace

Swapchain::Swapchain(const Device& device, VkSurfaceKHR surface)
    : device_(device),
      surface_(device.instance(), surface),
      acquired_{device.get().createSemaphore({}), device.get().createSemaphore({})} {
    if (device.physical().getSurfaceSupportKHR(device.queueFamily(), *surface_) == VK_FALSE) {
        throw std::runtime_error(device.adapter().name +
                                 " cannot show pictures in this window. Choose another GPU with HIGHWATER_GPU; "
                                 "`highwater doctor` lists them.");
    }
}

Swapchain::~Swapchain() {
    device_.waitIdle();
}

void Swapchain::remake(vk::Extent2D wanted) {
    device_.waitIdle();
    const vk::SurfaceFormatKHR format = chooseFormat(device_.physical().getSurfaceFormatsKHR(*surface_));
    const vk::SurfaceCapabilitiesKHR can = device_.physical().getSurfaceCapabilitiesKHR(*surface_);
    const vk::Extent2D extent{std::clamp(wanted.width, can.minImageExtent.width, can.maxImageExtent.width),
                              std::clamp(wanted.height, can.minImageExtent.height, can.maxImageExtent.height)};
    if (extent.width == 0 || extent.height == 0) return;
    const bool opaque{can.supportedCompositeAlpha & vk::CompositeAlphaFlagBitsKHR::eOpaque};
    swapchain_ = device_.get().createSwapchainKHR(
        {.surface = *surface_,
         .minImageCount = std::clamp(3U, can.minImageCount, can.maxImageCount == 0 ? UINT32_MAX : can.maxImageCount),
         .imageFormat = format.format,
         .imageColorSpace = format.colorSpace,
         .imageExtent = extent,
         .imageArrayLayers = 1,
         .imageUsage = vk::ImageUsageFlagBits::eTransferDst,
         .preTransform = can.currentTransform,
         .compositeAlpha = opaque ? vk::CompositeAlphaFlagBitsKHR::eOpaque : vk::CompositeAlphaFlagBitsKHR::eInherit,
         .presentMode = vk::PresentModeKHR::eFifo,
         .clipped = VK_TRUE,
         .oldSwapchain = *swapchain_});
    images_.clear();
    for (const auto image : swapchain_.getImages()) images_.emplace_back(image);
    drawn_.clear();
    while (drawn_.size() < images_.size()) drawn_.push_back(device_.get().createSemaphore({}));
    madeFor_ = wanted;
    extent_ = extent;
    stale_ = false;
}

std::optional<std::uint32_t> Swapchain::acquire(vk::Semaphore acquired) {
    try {
        const auto [result, index] = swapchain_.acquireNextImage(acquireTimeoutNs, acquired);
        stale_ = result == vk::Result::eSuboptimalKHR;
        if (result == vk::Result::eSuccess || stale_) return index;
    } catch (const vk::OutOfDateKHRError&) {
        stale_ = true;
    }
    return std::nullopt;
}

void Swapchain::submitAndPresent(FrameQueue& frames, Frame& frame, Image& picture) {
    stale_ = stale_ || picture.extent() != madeFor_;
    if (stale_) remake(picture.extent());
    const vk::Semaphore acquired = *acquired_.at(turn_++ % acquired_.size());
    const auto index = stale_ ? std::nullopt : acquire(acquired);
    if (!index) {
        frames.submit();
        return;
    }
    recordCopy(frame.commands(), picture, images_.at(*index), extent_);
    frames.submit(acquired, *drawn_.at(*index));
    try {
        const vk::Result result = device_.queue().presentKHR({.waitSemaphoreCount = 1,
                                                              .pWaitSemaphores = &*drawn_.at(*index),
                                                              .swapchainCount = 1,
                                                              .pSwapchains = &*swapchain_,
                                                              .pImageIndices = &*index});
        stale_ = stale_ || result == vk::Result::eSuboptimalKHR;
    } catch (const vk::OutOfDateKHRError&) {
        stale_ = true;
    }
}

}  // namespace hw::gpu
