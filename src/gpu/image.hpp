#pragma once

#include "core/geometry.hpp"
#include "gpu/device.hpp"

namespace hw::gpu {

/// Finished pictures hold sRGB-encoded values in this format, so that they can be copied to a file or a window as they
/// are.
inline constexpr vk::Format pictureFormat = vk::Format::eR8G8B8A8Unorm;

enum class Use : std::uint8_t { CopyTo, CopyFrom, Sample, ColourTarget, DepthTarget };

struct ImageSpec {
    glm::ivec2 size;
    vk::Format format = pictureFormat;
    vk::ImageUsageFlags usage;
    std::uint32_t layers = 0;  ///< zero for an image that is not an array
    std::uint32_t mipLevels = 1;
    std::uint32_t depth = 0;  ///< zero for an image that is not a volume

    /// An image that can be drawn into, copied and blitted.
    static ImageSpec picture(glm::ivec2 size);
};

/// An image that remembers its last use, in the order that commands are recorded.
class Image {
public:
    Image(const Device& device, const ImageSpec& spec);

    vk::Image get() const { return *image_; }
    vk::ImageView view() const { return *view_; }
    /// A view of one layer, to draw into.
    vk::ImageView layerView(std::uint32_t layer);
    const ImageSpec& spec() const { return spec_; }
    glm::ivec2 size() const { return spec_.size; }
    vk::Extent2D extent() const { return {static_cast<std::uint32_t>(size().x), static_cast<std::uint32_t>(size().y)}; }
    vk::ImageLayout layout() const { return layout_; }

    /// Records the barrier between its last use and this one. Call it outside rendering.
    void use(const vk::raii::CommandBuffer& commands, Use next);

private:
    vk::raii::ImageView makeView(vk::ImageViewType type, std::uint32_t firstLayer, std::uint32_t layers) const;
    vk::ImageAspectFlags aspect() const;

    const Device* device_;
    ImageSpec spec_;
    vk::raii::DeviceMemory memory_ = nullptr;
    vk::raii::Image image_ = nullptr;
    vk::raii::ImageView view_ = nullptr;
    std::vector<vk::raii::ImageView> layerViews_;
    vk::ImageLayout layout_ = vk::ImageLayout::eUndefined;
    vk::PipelineStageFlags stages_ = vk::PipelineStageFlagBits::eTopOfPipe;
    vk::AccessFlags writes_;
};

vk::raii::Sampler makeSampler(const Device& device, vk::Filter filter, vk::SamplerAddressMode mode);

}  // namespace hw::gpu
