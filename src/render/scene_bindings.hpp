#pragma once

#include "frame_uniforms.h"
#include "render/markup_images.hpp"
#include "render/page_store.hpp"
#include "render/pass_context.hpp"

namespace hw {

/// A picture on the GPU with its mip levels, ready to sample.
gpu::Image uploadPicture(const gpu::Device& device, gpu::Frame& frame, const Picture& picture);

/// What shaders/include/frame.glsl declares: the frame's uniforms, the ground's pages, the waves, the foam, the noise
/// and the markup.
class SceneBindings {
public:
    SceneBindings(const gpu::Device& device, std::uint32_t pages);

    /// Set 0's types, in order.
    static std::vector<vk::DescriptorType> types();

    /// Uploads what is new in the context's tiles.
    void update(const PassContext& context);
    void bind(const PassContext& context, shader::FrameUniforms uniforms) const;
    /// Once a frame, before the rest.
    MarkupImages& markup() { return markup_; }

private:
    /// What one tile's place in a window holds.
    struct Slot {
        glm::ivec2 index{std::numeric_limits<int>::min()};
        std::size_t step = 0;
        std::weak_ptr<const Tile> tile;

        /// Returns whether the place must be filled anew. Until a tile is made, it keeps that of a step close by.
        bool take(glm::ivec2 wanted, std::size_t wantedStep, const std::shared_ptr<const Tile>& made);
    };

    void uploadWaves(gpu::Frame& frame, const std::vector<ChosenWaves>& chosen);
    void uploadFoam(gpu::Frame& frame, const std::vector<ChosenFoam>& chosen);

    PageStore heights_;
    PageStore colours_;
    std::shared_ptr<const ColourTile> clearPage_;
    MarkupImages markup_;
    gpu::Image waves_;
    std::vector<Slot> waveSlots_;
    gpu::Image foam_;
    std::vector<Slot> foamSlots_;
    std::unique_ptr<gpu::Image> noise_;
    vk::raii::Sampler nearest_;
    vk::raii::Sampler linear_;
    vk::raii::Sampler repeating_;
    vk::raii::Sampler mipmapped_;
};

}  // namespace hw
