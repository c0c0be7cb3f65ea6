#include "gpu/held_swapchain.hpp"

#include <algorithm>

#include "gpu/surface.hpp"

namespace hw::gpu {
namespace {

using Clock = std::chrono::steady_clock;

/// With more, frames could queue up, and a wall's screens would show different ones.
constexpr std::uint32_t imageCount = 2;
constexpr std::uint64_t releaseTimeoutNs = 1'000'000'000;

std::uint64_t nanosecondsUntil(Clock::time_point deadline) {
    return std::max<std::int64_t>(std::chrono::nanoseconds(deadline - Clock::now()).count(), 0);
}

}  // namespace

HeldSwapchain::HeldSwapchain(const Device& device, VkSurfaceKHR surface)
    : device_(device), surface_(device.instance(), surface), released_(device.get().createFence({})) {
    requireSupport(device, *surface_);
    if (!device.hasPresentBarrier()) return;
    using Barrier = vk::SurfaceCapabilitiesPresentBarrierNV;
    const auto can =
        device.physical().getSurfaceCapabilities2KHR<vk::SurfaceCapabilities2KHR, Barrier>({.surface = *surface_});
    offersBarrier_ = can.get<Barrier>().presentBarrierSupported == VK_TRUE;
}

HeldSwapchain::~HeldSwapchain() {
    device_.waitIdle();
    if (phase_ != Phase::Promised) return;
    VkFence fence = *released_;
    device_.get().getDispatcher()->vkWaitForFences(*device_.get(), 1, &fence, VK_TRUE, releaseTimeoutNs);
}

bool HeldSwapchain::offersStereo() const {
    return device_.physical().getSurfaceCapabilitiesKHR(*surface_).maxImageArrayLayers >= 2;
}

void HeldSwapchain::setStereo(bool on) {
    const std::uint32_t layers = on ? 2 : 1;
    if (std::exchange(layers_, layers) != layers) stale_ = true;
}

void HeldSwapchain::setBarrier(bool on) {
    on = on && offersBarrier_;
    if (std::exchange(barrier_, on) != on) stale_ = true;
}

void HeldSwapchain::remake(glm::ivec2 size) {
    const glm::uvec2 wanted(size);
    auto info = swapchainFor(device_, *surface_, {wanted.x, wanted.y}, imageCount);
    if (!info) return;
    const vk::SwapchainPresentBarrierCreateInfoNV barrier{.presentBarrierEnable = VK_TRUE};
    info->pNext = barrier_ ? &barrier : nullptr;
    info->imageArrayLayers = layers_;
    info->oldSwapchain = *swapchain_;
    // The old one is retired first: until then, its last picture may be waiting at the barrier.
    vk::raii::SwapchainKHR fresh = device_.get().createSwapchainKHR(*info);
    device_.waitIdle();
    // An idle device may still owe the old one an image, and must hand it over before that is destroyed.
    if (phase_ == Phase::Promised) {
        static_cast<void>(device_.get().waitForFences(*released_, VK_TRUE, releaseTimeoutNs));
        released_ = device_.get().createFence({});
    }
    swapchain_ = std::move(fresh);
    images_.clear();
    for (const auto image : swapchain_.getImages()) images_.emplace_back(image);
    madeFor_ = size;
    size_ = {info->imageExtent.width, info->imageExtent.height};
    phase_ = Phase::Idle;
    stale_ = false;
}

bool HeldSwapchain::acquire(glm::ivec2 size, Clock::time_point deadline) {
    stale_ = stale_ || size != madeFor_;
    // A swapchain that turns out to be out of date gets one more try.
    for (int attempt = 0; attempt < 2 && (stale_ || phase_ == Phase::Idle); ++attempt) {
        if (stale_) remake(size);
        if (stale_) return false;
        try {
            const auto [result, index] = swapchain_.acquireNextImage(nanosecondsUntil(deadline), {}, *released_);
            if (result != vk::Result::eSuccess && result != vk::Result::eSuboptimalKHR) return false;
            index_ = index;
            phase_ = Phase::Promised;
        } catch (const vk::OutOfDateKHRError&) {
            stale_ = true;
        }
    }
    if (phase_ != Phase::Promised) return phase_ != Phase::Idle;
    if (device_.get().waitForFences(*released_, VK_TRUE, nanosecondsUntil(deadline)) != vk::Result::eSuccess)
        return false;
    device_.get().resetFences(*released_);
    phase_ = Phase::Held;
    return true;
}

void HeldSwapchain::fill(Frame& frame, std::span<const Patch> patches) {
    constexpr auto colour = vk::ImageAspectFlagBits::eColor;
    constexpr auto layout = vk::ImageLayout::eTransferDstOptimal;
    const auto& commands = frame.commands();
    const vk::Image shown = images_.at(index_);
    beginFilling(commands, shown);
    commands.clearColorImage(shown, layout, vk::ClearColorValue{std::array{0.0F, 0.0F, 0.0F, 1.0F}},
                             vk::ImageSubresourceRange{colour, 0, 1, 0, layers_});
    for (const Patch& patch : patches) {
        const auto pixel = [&](glm::dvec2 at) {
            return glm::ivec2(glm::round(glm::clamp(at, 0.0, 1.0) * glm::dvec2(size_)));
        };
        const glm::ivec2 low = pixel(patch.place.min);
        const glm::ivec2 high = pixel(patch.place.max);
        if (low.x >= high.x || low.y >= high.y) continue;
        Image& picture = *patch.picture;
        picture.use(commands, Use::CopyFrom);
        commands.pipelineBarrier(vk::PipelineStageFlagBits::eTransfer, vk::PipelineStageFlagBits::eTransfer, {},
                                 vk::MemoryBarrier{.srcAccessMask = vk::AccessFlagBits::eTransferWrite,
                                                   .dstAccessMask = vk::AccessFlagBits::eTransferWrite},
                                 {}, {});
        vk::ImageBlit blit{.srcSubresource = {colour, 0, 0, 1}, .dstSubresource = {colour, 0, patch.layer, 1}};
        blit.srcOffsets[1] = vk::Offset3D{picture.size().x, picture.size().y, 1};
        blit.dstOffsets[0] = vk::Offset3D{low.x, low.y, 0};
        blit.dstOffsets[1] = vk::Offset3D{high.x, high.y, 1};
        commands.blitImage(picture.get(), picture.layout(), shown, layout, blit,
                           high - low == picture.size() ? vk::Filter::eNearest : vk::Filter::eLinear);
    }
    endFilling(commands, shown);
    phase_ = Phase::Filled;
}

void HeldSwapchain::present(std::span<HeldSwapchain* const> swapchains) {
    std::vector<HeldSwapchain*> filled;
    std::vector<vk::SwapchainKHR> handles;
    std::vector<std::uint32_t> indices;
    for (HeldSwapchain* each : swapchains) {
        if (each->phase_ != Phase::Filled) continue;
        each->phase_ = Phase::Idle;
        filled.push_back(each);
        handles.push_back(*each->swapchain_);
        indices.push_back(each->index_);
    }
    if (filled.empty()) return;
    std::vector<vk::Result> results(filled.size(), vk::Result::eErrorOutOfDateKHR);
    try {
        static_cast<void>(
            filled[0]->device_.queue().presentKHR({.swapchainCount = static_cast<std::uint32_t>(handles.size()),
                                                   .pSwapchains = handles.data(),
                                                   .pImageIndices = indices.data(),
                                                   .pResults = results.data()}));
    } catch (const vk::OutOfDateKHRError&) {
        // The results say which.
    }
    for (std::size_t i = 0; i < filled.size(); ++i) {
        if (results[i] != vk::Result::eSuccess) filled[i]->stale_ = true;
    }
}

}  // namespace hw::gpu
