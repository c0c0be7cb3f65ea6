#include "render/shading_pass.hpp"

#include "core/embedded.hpp"

HW_EMBEDDED(shade_vert)
HW_EMBEDDED(shade_sky_frag)
HW_EMBEDDED(shade_terrain_frag)
HW_EMBEDDED(shade_water_frag)
HW_EMBEDDED(shade_solid_frag)
HW_EMBEDDED(resolve_vert)
HW_EMBEDDED(resolve_frag)

namespace hw {
namespace {

using Usage = vk::ImageUsageFlagBits;

Pipelines shadingOf(Material material, std::span<const std::byte> fragment) {
    return Pipelines({.vertex = shade_vert(),
                      .fragment = fragment,
                      .depth = depthFormat,
                      .stencil = gpu::Stencil::Match,
                      .stencilValue = static_cast<std::uint32_t>(material)});
}

}  // namespace

ScreenImages::ScreenImages(const gpu::Device& device, glm::ivec2 size, int samplesEachWay)
    : geometry(device, {size * samplesEachWay, geometryFormat,
                        Usage::eColorAttachment | Usage::eSampled | Usage::eTransferSrc}),
      depth(device, {size * samplesEachWay, depthFormat, Usage::eDepthStencilAttachment}) {
    if (samplesEachWay > 1) shaded.emplace(device, gpu::ImageSpec::picture(size * samplesEachWay));
}

void ScreenImages::begin(gpu::Frame& frame, gpu::Image& colour, vk::AttachmentLoadOp colourLoad,
                         vk::AttachmentLoadOp depthLoad) {
    colour.use(frame.commands(), gpu::Use::ColourTarget);
    depth.use(frame.commands(), gpu::Use::DepthTarget);
    const vk::RenderingAttachmentInfo colourInfo{
        .imageView = colour.view(), .imageLayout = colour.layout(), .loadOp = colourLoad};
    const vk::RenderingAttachmentInfo depthInfo{
        .imageView = depth.view(), .imageLayout = depth.layout(), .loadOp = depthLoad};
    frame.commands().beginRendering({.renderArea = {.extent = depth.extent()},
                                     .layerCount = 1,
                                     .colorAttachmentCount = 1,
                                     .pColorAttachments = &colourInfo,
                                     .pDepthAttachment = &depthInfo,
                                     .pStencilAttachment = &depthInfo});
    frame.setViewport(depth.extent());
}

void ScreenImages::beginGeometry(gpu::Frame& frame) {
    // Samples are shaded in fours, and one that is sky still has a say in how the others' textures are filtered.
    begin(frame, geometry, vk::AttachmentLoadOp::eClear, vk::AttachmentLoadOp::eClear);
}

ShadingPass::ShadingPass(const gpu::Device& device)
    : resolve_({.vertex = resolve_vert(), .fragment = resolve_frag()}),
      sampler_(gpu::makeSampler(device, vk::Filter::eNearest, vk::SamplerAddressMode::eClampToEdge)),
      smooth_(gpu::makeSampler(device, vk::Filter::eLinear, vk::SamplerAddressMode::eClampToEdge)),
      noReflection_(device, gpu::ImageSpec::picture({1, 1})) {
    // A reflection has only the first two.
    materials_.emplace_back("shade sky", shadingOf(Material::Sky, shade_sky_frag()));
    materials_.emplace_back("shade buildings", shadingOf(Material::Solid, shade_solid_frag()));
    materials_.emplace_back("shade terrain", shadingOf(Material::Terrain, shade_terrain_frag()));
    materials_.emplace_back("shade water", shadingOf(Material::Water, shade_water_frag()));
}

void ShadingPass::draw(PassContext context, ScreenImages& images, gpu::Image& picture, gpu::Image* reflection,
                       const std::function<void()>& drawOver) {
    const auto& commands = context.commands();
    context.hasMirror = reflection != nullptr;
    if (reflection == nullptr) reflection = &noReflection_;
    reflection->use(commands, gpu::Use::Sample);
    context.bindImage(3, *reflection, *smooth_);
    images.geometry.use(commands, gpu::Use::Sample);
    context.bindImage(1, images.geometry, *sampler_);
    images.begin(context.frame, images.shaded ? *images.shaded : picture, vk::AttachmentLoadOp::eDontCare,
                 vk::AttachmentLoadOp::eLoad);
    const bool reflecting = context.purpose == Purpose::Reflection;
    for (auto& [name, pipelines] : std::span(materials_).first(reflecting ? 2 : materials_.size())) {
        pipelines.bind(context);
        commands.draw(3, 1, 0, 0);
        if (!reflecting) context.frame.mark(name);
    }
    if (drawOver) drawOver();
    commands.endRendering();
    if (!images.shaded) return;

    images.shaded->use(commands, gpu::Use::Sample);
    context.bindImage(1, *images.shaded, *sampler_);
    context.frame.beginDrawingOver(picture);
    resolve_.bind(context);
    commands.draw(3, 1, 0, 0);
    commands.endRendering();
    context.frame.mark("resolve");
}

}  // namespace hw
