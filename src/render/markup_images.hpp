#pragma once

#include "frame_uniforms.h"
#include "marks/tool.hpp"
#include "render/pass_context.hpp"

namespace hw {

inline bool showsWetLine(const FrameState& state) {
    return state.layers.wetLine && state.layers.water && state.quality != Quality::Low && state.markup &&
           state.markup->findings.crests;
}

/// The state's markup as shaders/include/markup.glsl reads it: tables of buildings' colours and wet lines, and the
/// paint's map or ramp.
class MarkupImages {
public:
    /// Uploads what has changed since the last frame.
    void update(const gpu::Device& device, gpu::Frame& frame, const Scene& scene, const FrameState& state);
    void describe(shader::FrameUniforms& uniforms, glm::dvec3 eye) const;

    const gpu::Image& buildings() const { return *buildings_; }
    const gpu::Image& paint() const { return *paintImage_; }
    const gpu::Image& wetLines() const { return *wetLines_; }

private:
    void updateWetLines(const gpu::Device& device, gpu::Frame& frame, const Scene& scene, const FrameState& state);
    Picture buildingTable(std::size_t count) const;

    std::shared_ptr<const Paint> paint_;
    std::shared_ptr<const Paint> buildingPaint_;
    Drawing drawing_;
    std::shared_ptr<const std::vector<Crest>> crests_;
    std::size_t crestsPast_ = 0;
    std::shared_ptr<gpu::Image> wetLines_;
    std::shared_ptr<gpu::Image> buildings_;
    std::shared_ptr<gpu::Image> paintImage_;
};

}  // namespace hw
