#include "render/shadow_pass.hpp"

#include "core/embedded.hpp"
#include "frame_uniforms.h"

HW_EMBEDDED(shadow_vert)
HW_EMBEDDED(building_shadow_vert)

namespace hw {
namespace {

constexpr vk::Format mapFormat = vk::Format::eD32Sfloat;

Pipelines casterPipelines(std::span<const std::byte> shader, gpu::VertexStream vertices) {
    return Pipelines({.vertex = shader,
                      .streams = {std::move(vertices), Placement::stream(true)},
                      .colour = vk::Format::eUndefined,
                      .depth = mapFormat,
                      .testDepth = true,
                      .clampDepth = true});
}

}  // namespace

ShadowPass::ShadowPass(const gpu::Device& device)
    : pipelines_{casterPipelines(
                     building_shadow_vert(),
                     {sizeof(BuildingVertex),
                      {{vk::Format::eR32G32B32Sfloat, 0}, {vk::Format::eR32Uint, offsetof(BuildingVertex, building)}}}),
                 casterPipelines(shadow_vert(), {sizeof(ModelVertex), {{vk::Format::eR32G32B32Sfloat, 0}}})},
      sampler_(device.get().createSampler({.magFilter = vk::Filter::eLinear,
                                           .minFilter = vk::Filter::eLinear,
                                           .addressModeU = vk::SamplerAddressMode::eClampToEdge,
                                           .addressModeV = vk::SamplerAddressMode::eClampToEdge,
                                           .compareEnable = VK_TRUE,
                                           .compareOp = vk::CompareOp::eGreaterOrEqual})) {}

void ShadowPass::draw(const PassContext& context, const Sunlight& sunlight, const std::vector<Caster>& casters) {
    const auto& commands = context.commands();
    if (!maps_ || maps_->size().x != sunlight.mapSize) {
        context.frame.keep(maps_);
        const auto usage = vk::ImageUsageFlagBits::eDepthStencilAttachment | vk::ImageUsageFlagBits::eSampled;
        maps_ = std::make_shared<gpu::Image>(
            context.device, gpu::ImageSpec{glm::ivec2(sunlight.mapSize), mapFormat, usage,
                                           SHADOW_CASCADES + static_cast<std::uint32_t>(sunlight.overhead.size())});
    }
    if (!sunlight.cascades.empty()) maps_->use(commands, gpu::Use::DepthTarget);
    for (std::uint32_t index = 0; index < SHADOW_CASCADES + sunlight.overhead.size(); ++index) {
        const bool isOverhead = index >= SHADOW_CASCADES;
        if (!isOverhead && index >= sunlight.cascades.size()) continue;
        std::array<DrawList, 2> lists;
        for (const Caster& caster : casters) {
            const Box3 fromEye{caster.bounds.min - context.view.eye, caster.bounds.max - context.view.eye};
            if (isOverhead ? footprint(fromEye).overlaps(
                                 Box2{{0, 0}, {0, 0}}.grown(sunlight.overhead[index - SHADOW_CASCADES].radius))
                           : sunlight.reaches(sunlight.cascades[index], fromEye)) {
                lists.at(static_cast<std::size_t>(caster.kind)).add(caster.mesh, caster.placement);
            }
        }
        const vk::RenderingAttachmentInfo depth{.imageView = maps_->layerView(index),
                                                .imageLayout = maps_->layout(),
                                                .loadOp = vk::AttachmentLoadOp::eClear};
        commands.beginRendering(
            {.renderArea = {.extent = maps_->extent()}, .layerCount = 1, .pDepthAttachment = &depth});
        context.frame.setViewport(maps_->extent());
        context.layout.push(commands, index);
        for (std::size_t kind = 0; kind < lists.size(); ++kind) {
            if (!lists[kind].empty()) pipelines_[kind].bind(context);
            lists[kind].record(context.frame);
        }
        commands.endRendering();
    }
    if (!sunlight.cascades.empty()) context.frame.mark("shadows");
    maps_->use(commands, gpu::Use::Sample);
}

void ShadowPass::bind(const PassContext& context) const {
    context.bindImage(2, *maps_, *sampler_);
}

}  // namespace hw
