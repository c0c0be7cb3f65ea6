#pragma once

#include "air_uniforms.h"
#include "render/air_span.hpp"
#include "render/pass_context.hpp"

namespace hw {

/// Ray-casts the scene's air over a finished picture. Nothing that it uploads depends on the eye.
class AirPass {
public:
    AirPass(const gpu::Device& device, std::shared_ptr<const Air> air);

    /// Once a frame, before draw(). Returns whether it has the state's time; until then it shows the last that it had.
    bool update(gpu::Frame& frame, const FrameState& state, Loading loading, std::optional<double> comingTime,
                DrawReport& report);
    bool shows() const { return shows_; }
    /// `geometry` must have been cleared to zero for the sky. It leaves its own descriptor set bound.
    void draw(const PassContext& context, gpu::Image& geometry, gpu::Image& picture);

private:
    /// Returns the bytes that it took.
    std::size_t upload(gpu::Frame& frame, std::shared_ptr<gpu::Image>& image, const gpu::ImageSpec& spec,
                       std::span<const std::byte> texels) const;
    std::size_t applyLook(gpu::Frame& frame);
    shader::AirUniforms uniformsFor(const View& view) const;

    const gpu::Device& device_;
    std::shared_ptr<const Air> air_;
    AirSpans spans_;
    const gpu::PipelineLayout& layout_;
    vk::raii::Sampler nearest_;
    vk::raii::Sampler linear_;
    std::shared_ptr<gpu::Image> voxels_, clearances_, ramp_;
    std::shared_ptr<const AirSpan> span_;
    AirSpans::Key key_;
    AirLook look_;
    Box3 shown_;
    double fraction_ = 0;
    bool shows_ = false;
};

}  // namespace hw
