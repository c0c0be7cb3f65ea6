#pragma once

#include <memory>
#include <span>

#include "core/picture.hpp"

struct ImDrawList;

namespace hw {

namespace gpu {
class Device;
class Frame;
class Image;
}  // namespace gpu

/// What an ImTextureID points to.
struct UiTexture {
    Picture fresh;  ///< if it has pixels, they replace the image when it is next drawn
    std::shared_ptr<gpu::Image> image;
};

/// Draws Dear ImGui's lists over a picture. ImGui's own Vulkan back end needs a render pass and a global context.
class UiPass {
public:
    explicit UiPass(gpu::Device& device);
    /// Waits for the device.
    ~UiPass();

    void draw(gpu::Frame& frame, std::span<ImDrawList* const> lists, float pixelsPerPoint, gpu::Image& target);

private:
    struct Parts;
    std::unique_ptr<Parts> parts_;
};

}  // namespace hw
