#include "gpu/image.hpp"

#include <fmt/core.h>

#include <algorithm>

#include "core/error.hpp"

namespace hw::gpu {
namespace {

struct Access {
    vk::ImageLayout layout;
    vk::PipelineStageFlags stages;
    vk::AccessFlags reads;
    vk::AccessFlags writes;
};

Access accessOf(Use use) {
    using Layout = vk::ImageLayout;
    using Stage = vk::PipelineStageFlagBits;
    using Bit = vk::AccessFlagBits;
    const auto tests = Stage::eEarlyFragmentTests | Stage::eLateFragmentTests;
    switch (use) {
        case Use::CopyTo:
            return {Layout::eTransferDstOptimal, Stage::eTransfer, {}, Bit::eTransferWrite};
        case Use::CopyFrom:
            return {Layout::eTransferSrcOptimal, Stage::eTransfer, Bit::eTransferRead, {}};
        case Use::Sample:
            return {Layout::eShaderReadOnlyOptimal, Stage::eAllGraphics, Bit::eShaderRead, {}};
        case Use::ColourTarget:
            return {Layout::eColorAttachmentOptimal, Stage::eColorAttachmentOutput, Bit::eColorAttachmentRead,
                    Bit::eColorAttachmentWrite};
        case Use::DepthTarget:
            break;
    }
    return {Layout::eDepthStencilAttachmentOptimal, tests, Bit::eDepthStencilAttachmentRead,
            Bit::eDepthStencilAttachmentWrite};
}

void requireFit(const Device& device, const ImageSpec& spec) {
    const vk::PhysicalDeviceLimits& limits = device.limits();
    const std::uint32_t mostSide = spec.depth > 0 ? limits.maxImageDimension3D : limits.maxImageDimension2D;
    const glm::uvec2 size(spec.size);
    if (std::max({size.x, size.y, spec.depth}) <= mostSide && spec.layers <= limits.maxImageArrayLayers) return;
    throw InputError(fmt::format(
        "{} takes images of up to {} pixels a side in {} layers, and this needs {}x{} in {}. Choose a smaller picture.",
        device.adapter().name, mostSide, limits.maxImageArrayLayers, size.x, size.y,
        std::max({spec.layers, spec.depth, 1U})));
}

}  // namespace

ImageSpec ImageSpec::picture(glm::ivec2 size) {
    using Usage = vk::ImageUsageFlagBits;
    return {size, pictureFormat, Usage::eColorAttachment | Usage::eTransferSrc | Usage::eTransferDst | Usage::eSampled};
}

Image::Image(const Device& device, const ImageSpec& spec) : device_(&device), spec_(spec) {
    requireFit(device, spec);
    const std::uint32_t layers = std::max(spec.layers, 1U);
    image_ = device.get().createImage({.imageType = spec.depth > 0 ? vk::ImageType::e3D : vk::ImageType::e2D,
                                       .format = spec.format,
                                       .extent = {extent().width, extent().height, std::max(spec.depth, 1U)},
                                       .mipLevels = spec.mipLevels,
                                       .arrayLayers = layers,
                                       .usage = spec.usage});
    memory_ = device.allocate(image_.getMemoryRequirements(), {}, vk::MemoryPropertyFlagBits::eDeviceLocal);
    image_.bindMemory(*memory_, 0);
    view_ = makeView(spec.depth > 0    ? vk::ImageViewType::e3D
                     : spec.layers > 0 ? vk::ImageViewType::e2DArray
                                       : vk::ImageViewType::e2D,
                     0, layers);
}

vk::ImageAspectFlags Image::aspect() const {
    using Aspect = vk::ImageAspectFlagBits;
    if (spec_.format == vk::Format::eD32SfloatS8Uint) return Aspect::eDepth | Aspect::eStencil;
    return spec_.usage & vk::ImageUsageFlagBits::eDepthStencilAttachment ? Aspect::eDepth : Aspect::eColor;
}

vk::raii::ImageView Image::makeView(vk::ImageViewType type, std::uint32_t firstLayer, std::uint32_t layers) const {
    return device_->get().createImageView({.image = *image_,
                                           .viewType = type,
                                           .format = spec_.format,
                                           .subresourceRange = {aspect(), 0, spec_.mipLevels, firstLayer, layers}});
}

vk::ImageView Image::layerView(std::uint32_t layer) {
    while (layerViews_.size() <= layer) {
        layerViews_.push_back(makeView(vk::ImageViewType::e2D, static_cast<std::uint32_t>(layerViews_.size()), 1));
    }
    return *layerViews_[layer];
}

void Image::use(const vk::raii::CommandBuffer& commands, Use next) {
    const Access access = accessOf(next);
    if (access.layout == layout_ && !writes_ && !access.writes) return;
    commands.pipelineBarrier(
        stages_, access.stages, {}, {}, {},
        vk::ImageMemoryBarrier{.srcAccessMask = writes_,
                               .dstAccessMask = access.reads | access.writes,
                               .oldLayout = layout_,
                               .newLayout = access.layout,
                               .srcQueueFamilyIndex = VK_QUEUE_FAMILY_IGNORED,
                               .dstQueueFamilyIndex = VK_QUEUE_FAMILY_IGNORED,
                               .image = *image_,
                               .subresourceRange = {aspect(), 0, spec_.mipLevels, 0, std::max(spec_.layers, 1U)}});
    layout_ = access.layout;
    stages_ = access.stages;
    writes_ = access.writes;
}

vk::raii::Sampler makeSampler(const Device& device, vk::Filter filter, vk::SamplerAddressMode mode) {
    return device.get().createSampler(
        {.magFilter = filter, .minFilter = filter, .addressModeU = mode, .addressModeV = mode, .addressModeW = mode});
}

}  // namespace hw::gpu
