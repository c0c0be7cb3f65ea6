#include "render/stroke_pass.hpp"

#include <algorithm>

#include "core/embedded.hpp"

HW_EMBEDDED(stroke_vert)
HW_EMBEDDED(stroke_frag)

namespace hw {

StrokePass::StrokePass(Material beneath)
    : pipelines_({.vertex = stroke_vert(),
                  .fragment = stroke_frag(),
                  .streams = {{sizeof(Stroke),
                               {{vk::Format::eR32G32B32Sfloat, offsetof(Stroke, from)},
                                {vk::Format::eR8G8B8A8Unorm, offsetof(Stroke, fromColour)},
                                {vk::Format::eR32G32B32Sfloat, offsetof(Stroke, to)},
                                {vk::Format::eR8G8B8A8Unorm, offsetof(Stroke, toColour)},
                                {vk::Format::eR32G32B32A32Sfloat, offsetof(Stroke, shifts)},
                                {vk::Format::eR32G32Sfloat, offsetof(Stroke, width)}},
                               vk::VertexInputRate::eInstance}},
                  .blend = true,
                  .depth = depthFormat,
                  .stencil = gpu::Stencil::Match,
                  .stencilValue = static_cast<std::uint32_t>(beneath)}) {}

void StrokePass::draw(const PassContext& context, const StrokeGroups& groups) {
    if (std::ranges::all_of(groups, &std::vector<Stroke>::empty)) return;
    pipelines_.bind(context);
    for (const std::vector<Stroke>& group : groups) {
        if (group.empty()) continue;
        const gpu::Staged staged = context.frame.stageArray(group);
        context.commands().bindVertexBuffers(0, staged.buffer, staged.offset);
        // Every edge first, so that none cuts across the next piece of its line.
        for (const std::uint32_t isEdge : {1, 0}) {
            context.layout.push(context.commands(), isEdge);
            context.commands().draw(6, group.size(), 0, 0);
        }
    }
    context.frame.mark("flow lines");
}

}  // namespace hw
