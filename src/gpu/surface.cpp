#include "gpu/surface.hpp"

#include <algorithm>

namespace hw::gpu {
namespace {

using Stage = vk::PipelineStageFlagBits;

/// Pictures are sRGB-encoded already, and a blit to an sRGB format would encode them again.
vk::SurfaceFormatKHR chooseFormat(const vk::raii::PhysicalDevice& device, vk::SurfaceKHR surface) {
    const std::vector<vk::SurfaceFormatKHR> offered = device.getSurfaceFormatsKHR(surface);
    for (const vk::Format format : {vk::Format::eB8G8R8A8Unorm, vk::Format::eR8G8B8A8Unorm,
                                    vk::Format::eA2R10G10B10UnormPack32, vk::Format::eA2B10G10R10UnormPack32}) {
        const vk::SurfaceFormatKHR wanted{format, vk::ColorSpaceKHR::eSrgbNonlinear};
        const bool blits{device.getFormatProperties(format).optimalTilingFeatures &
                         vk::FormatFeatureFlagBits::eBlitDst};
        if (blits && std::ranges::find(offered, wanted) != offered.end()) return wanted;
    }
    throw std::runtime_error("The display takes neither 24-bit nor 30-bit colour. Set it to one of them.");
}

vk::ImageMemoryBarrier barrierOn(vk::Image image, vk::ImageLayout from, vk::ImageLayout to) {
    return {.oldLayout = from,
            .newLayout = to,
            .srcQueueFamilyIndex = VK_QUEUE_FAMILY_IGNORED,
            .dstQueueFamilyIndex = VK_QUEUE_FAMILY_IGNORED,
            .image = image,
            .subresourceRange = {vk::ImageAspectFlagBits::eColor, 0, 1, 0, VK_REMAINING_ARRAY_LAYERS}};
}

}  // namespace

void requireSupport(const Device& device, vk::SurfaceKHR surface) {
    if (device.physical().getSurfaceSupportKHR(device.queueFamily(), surface) == VK_FALSE ||
        !(device.physical().getSurfaceCapabilitiesKHR(surface).supportedUsageFlags &
          vk::ImageUsageFlagBits::eTransferDst)) {
        throw std::runtime_error(
            device.adapter().name +
            " cannot show pictures in this window. Choose another GPU with HIGHWATER_GPU, or with a layout's \"gpu\"; "
            "`highwater doctor` lists them.");
    }
}

std::optional<vk::SwapchainCreateInfoKHR> swapchainFor(const Device& device, vk::SurfaceKHR surface,
                                                       vk::Extent2D extent, std::uint32_t images) {
    const vk::SurfaceFormatKHR format = chooseFormat(device.physical(), surface);
    const vk::SurfaceCapabilitiesKHR can = device.physical().getSurfaceCapabilitiesKHR(surface);
    extent.width = std::clamp(extent.width, can.minImageExtent.width, can.maxImageExtent.width);
    extent.height = std::clamp(extent.height, can.minImageExtent.height, can.maxImageExtent.height);
    if (extent.width == 0 || extent.height == 0) return std::nullopt;
    const bool opaque{can.supportedCompositeAlpha & vk::CompositeAlphaFlagBitsKHR::eOpaque};
    return vk::SwapchainCreateInfoKHR{
        .surface = surface,
        .minImageCount = std::clamp(images, can.minImageCount, can.maxImageCount == 0 ? UINT32_MAX : can.maxImageCount),
        .imageFormat = format.format,
        .imageColorSpace = format.colorSpace,
        .imageExtent = extent,
        .imageArrayLayers = 1,
        .imageUsage = vk::ImageUsageFlagBits::eTransferDst,
        .preTransform = can.currentTransform,
        .compositeAlpha = opaque ? vk::CompositeAlphaFlagBitsKHR::eOpaque : vk::CompositeAlphaFlagBitsKHR::eInherit,
        .presentMode = vk::PresentModeKHR::eFifo,
        .clipped = VK_TRUE};
}

void beginFilling(const vk::raii::CommandBuffer& commands, vk::Image shown) {
    auto barrier = barrierOn(shown, vk::ImageLayout::eUndefined, vk::ImageLayout::eTransferDstOptimal);
    barrier.dstAccessMask = vk::AccessFlagBits::eTransferWrite;
    commands.pipelineBarrier(Stage::eTransfer, Stage::eTransfer, {}, {}, {}, barrier);
}

void endFilling(const vk::raii::CommandBuffer& commands, vk::Image shown) {
    auto barrier = barrierOn(shown, vk::ImageLayout::eTransferDstOptimal, vk::ImageLayout::ePresentSrcKHR);
    barrier.srcAccessMask = vk::AccessFlagBits::eTransferWrite;
    commands.pipelineBarrier(Stage::eTransfer, Stage::eBottomOfPipe, {}, {}, {}, barrier);
}

}  // namespace hw::gpu
