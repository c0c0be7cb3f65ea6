#pragma once

#include <functional>

#include "render/pass_context.hpp"

namespace hw {

/// The images that one screen is drawn through, with all of its samples.
struct ScreenImages {
    ScreenImages(const gpu::Device& device, glm::ivec2 size, int samplesEachWay);

    /// Starts rendering into `colour`, with the depth and stencil, which are cleared or kept.
    void begin(gpu::Frame& frame, gpu::Image& colour, vk::AttachmentLoadOp colourLoad, vk::AttachmentLoadOp depthLoad);
    /// The same into `geometry`, with all of them cleared.
    void beginGeometry(gpu::Frame& frame);

    gpu::Image geometry;
    gpu::Image depth;
    std::optional<gpu::Image> shaded;  ///< only if there are more samples than pixels
};

/// Reads the geometry image and shades each sample once, with one small shader for each material: a software driver
/// would run every branch of a large one. Then it averages each pixel's samples into the picture.
class ShadingPass {
public:
    explicit ShadingPass(const gpu::Device& device);

    /// `reflection` is what the water mirrors, if anything. `drawOver` may draw on the shaded samples, with their
    /// stencil.
    void draw(PassContext context, ScreenImages& images, gpu::Image& picture, gpu::Image* reflection = nullptr,
              const std::function<void()>& drawOver = {});

private:
    std::vector<std::pair<const char*, Pipelines>> materials_;
    Pipelines resolve_;
    vk::raii::Sampler sampler_;
    vk::raii::Sampler smooth_;
    gpu::Image noReflection_;
};

}  // namespace hw
