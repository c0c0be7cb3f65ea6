#pragma once

#include "gpu/frame.hpp"
#include "gpu/pipeline_store.hpp"
#include "render/renderer.hpp"
#include "tiles/scene_tiles.hpp"

namespace hw {

/// Geometry passes leave four words at each sample (shaders/include/geometry_out.glsl), and their kind in the stencil.
inline constexpr vk::Format geometryFormat = vk::Format::eR32G32B32A32Uint;
inline constexpr vk::Format depthFormat = vk::Format::eD32SfloatS8Uint;

/// The stencil value of each shading pass. Buildings and objects share one.
enum class Material : std::uint8_t { Sky, Terrain, Water, Solid };

enum class Purpose : std::uint8_t {
    Picture,
    Surface,     ///< positions to read back
    Reflection,  ///< what is above the water, seen from below it
};

/// What every pass is given for one picture.
struct PassContext {
    const gpu::Device& device;
    /// Set 0 is shaders/include/frame.glsl, and is already bound. Sets 1 to 3 each hold one image.
    const gpu::PipelineLayout& layout;
    gpu::Frame& frame;
    const Scene& scene;
    const FrameState& state;
    const View& view;
    const Selection& tiles;
    int samplesEachWay = 1;
    Purpose purpose = Purpose::Picture;
    bool hasMirror = false;  ///< set 3 holds the water's reflection

    /// A run with no velocities has ripples alone.
    bool hasWaves() const;
    const vk::raii::CommandBuffer& commands() const { return frame.commands(); }
    void bindImage(std::uint32_t set, const gpu::Image& image, vk::Sampler sampler) const {
        layout.bind(commands(), set, frame.describe(layout.set(set), {{.image = &image, .sampler = sampler}}));
    }
};

/// The specialization constants of shaders/include/frame.glsl, by id.
std::vector<std::uint32_t> constantsFor(const PassContext& context, Material material);

/// One pipeline in each of the forms that the context's settings call for, made when first bound.
class Pipelines {
public:
    explicit Pipelines(gpu::PipelineSpec spec) : spec_(std::move(spec)) {}

    void bind(const PassContext& context) {
        spec_.constants = constantsFor(context, static_cast<Material>(spec_.stencilValue));
        context.commands().bindPipeline(vk::PipelineBindPoint::eGraphics,
                                        context.device.pipelines().pipeline(context.layout, spec_));
    }

private:
    gpu::PipelineSpec spec_;
};

/// `spec`, set to draw into the geometry image.
inline gpu::PipelineSpec geometryPipeline(Material material, gpu::PipelineSpec spec) {
    spec.colour = geometryFormat;
    spec.depth = depthFormat;
    spec.testDepth = true;
    spec.stencil = gpu::Stencil::Write;
    spec.stencilValue = static_cast<std::uint32_t>(material);
    return spec;
}

}  // namespace hw
