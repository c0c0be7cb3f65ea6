#include "ui/ui_pass.hpp"

#include <imgui.h>
#include <imgui_internal.h>

#include "core/embedded.hpp"
#include "gpu/frame.hpp"
#include "gpu/pipeline.hpp"

HW_EMBEDDED(ui_vert)
HW_EMBEDDED(ui_frag)

namespace hw {
namespace {

struct Push {
    glm::vec2 targetSize;
    ImVec2 plainUv;
    float pixelsPerPoint = 1;
};

gpu::PipelineSpec pipelineSpec() {
    return {.vertex = ui_vert(),
            .fragment = ui_frag(),
            .streams = {{sizeof(ImDrawVert),
                         {{vk::Format::eR32G32Sfloat, offsetof(ImDrawVert, pos)},
                          {vk::Format::eR32G32Sfloat, offsetof(ImDrawVert, uv)},
                          {vk::Format::eR8G8B8A8Unorm, offsetof(ImDrawVert, col)}}}},
            .blend = true};
}

UiTexture& textureOf(const ImDrawCmd& command) {
    return *static_cast<UiTexture*>(command.GetTexID());
}

void refresh(const gpu::Device& device, gpu::Frame& frame, UiTexture& texture) {
    if (!texture.fresh.pixels.empty()) {
        const Picture picture = std::exchange(texture.fresh, {});
        const glm::ivec2 size(picture.width, picture.height);
        texture.image = std::make_shared<gpu::Image>(device, gpu::ImageSpec::picture(size));
        texture.image->use(frame.commands(), gpu::Use::CopyTo);
        frame.upload(*texture.image, std::as_bytes(std::span(picture.pixels)), size);
        texture.image->use(frame.commands(), gpu::Use::Sample);
    }
    frame.keep(texture.image);
}

template <class T>
gpu::Staged stage(gpu::Frame& frame, const ImVector<T>& items) {
    return frame.stage(std::as_bytes(std::span(items.begin(), items.end())));
}

}  // namespace

struct UiPass::Parts {
    gpu::Device& device;
    gpu::PipelineLayout layout{device, {{vk::DescriptorType::eCombinedImageSampler}}, sizeof(Push)};
    vk::raii::Pipeline pipeline = gpu::makePipeline(device, layout, pipelineSpec());
    vk::raii::Sampler sampler = gpu::makeSampler(device, vk::Filter::eLinear, vk::SamplerAddressMode::eClampToEdge);
};

UiPass::UiPass(gpu::Device& device) : parts_(new Parts{device}) {}

UiPass::~UiPass() {
    parts_->device.waitIdle();
}

void UiPass::draw(gpu::Frame& frame, std::span<ImDrawList* const> lists, float pixelsPerPoint, gpu::Image& target) {
    for (const ImDrawList* list : lists) {
        for (const ImDrawCmd& command : list->CmdBuffer) {
            if (command.ElemCount > 0) refresh(parts_->device, frame, textureOf(command));
        }
    }
    const auto& commands = frame.commands();
    frame.beginDrawingOver(target);
    commands.bindPipeline(vk::PipelineBindPoint::eGraphics, *parts_->pipeline);
    const UiTexture* bound = nullptr;
    for (const ImDrawList* list : lists) {
        if (list->IdxBuffer.empty()) continue;
        parts_->layout.push(commands, Push{target.size(), list->_Data->TexUvWhitePixel, pixelsPerPoint});
        const gpu::Staged vertices = stage(frame, list->VtxBuffer);
        const gpu::Staged indices = stage(frame, list->IdxBuffer);
        commands.bindVertexBuffers(0, vertices.buffer, vertices.offset);
        static_assert(sizeof(ImDrawIdx) == 2);
        commands.bindIndexBuffer(indices.buffer, indices.offset, vk::IndexType::eUint16);
        for (const ImDrawCmd& command : list->CmdBuffer) {
            const auto pixel = [&](float x, float y) {
                return glm::ivec2(
                    glm::clamp(glm::round(glm::vec2(x, y) * pixelsPerPoint), {}, glm::vec2(target.size())));
            };
            const glm::ivec2 corner = pixel(command.ClipRect.x, command.ClipRect.y);
            const glm::uvec2 size = glm::max(pixel(command.ClipRect.z, command.ClipRect.w) - corner, 0);
            if (command.ElemCount == 0 || size.x == 0 || size.y == 0) continue;
            if (std::exchange(bound, &textureOf(command)) != &textureOf(command)) {
                const gpu::Binding picture{.image = bound->image.get(), .sampler = *parts_->sampler};
                parts_->layout.bind(commands, 0, frame.describe(parts_->layout.set(0), {picture}));
            }
            commands.setScissor(0, vk::Rect2D{{corner.x, corner.y}, {size.x, size.y}});
            commands.drawIndexed(command.ElemCount, 1, command.IdxOffset, static_cast<std::int32_t>(command.VtxOffset),
                                 0);
        }
    }
    commands.endRendering();
}

}  // namespace hw
