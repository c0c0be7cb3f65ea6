#include "render/air_pass.hpp"

#include <algorithm>
#include <glm/packing.hpp>
#include <utility>

#include "core/embedded.hpp"
#include "marks/transfer.hpp"
#include "state/markup.hpp"

HW_EMBEDDED(resolve_vert)
HW_EMBEDDED(air_frag)

namespace hw {
namespace {

constexpr int rampLength = 256;
constexpr auto sampled = vk::DescriptorType::eCombinedImageSampler;
constexpr auto filled = vk::ImageUsageFlagBits::eSampled | vk::ImageUsageFlagBits::eTransferDst;

gpu::ImageSpec volumeOf(glm::ivec3 size, vk::Format format) {
    return {.size = size, .format = format, .usage = filled, .depth = static_cast<std::uint32_t>(size.z)};
}

}  // namespace

AirPass::AirPass(const gpu::Device& device, std::shared_ptr<const Air> air)
    : device_(device),
      air_(std::move(air)),
      spans_(air_),
      layout_(device.pipelines().layout({{vk::DescriptorType::eUniformBuffer, sampled, sampled, sampled, sampled}})),
      nearest_(gpu::makeSampler(device, vk::Filter::eNearest, vk::SamplerAddressMode::eClampToEdge)),
      linear_(gpu::makeSampler(device, vk::Filter::eLinear, vk::SamplerAddressMode::eClampToEdge)) {}

std::size_t AirPass::upload(gpu::Frame& frame, std::shared_ptr<gpu::Image>& image, const gpu::ImageSpec& spec,
                            std::span<const std::byte> texels) const {
    if (static_cast<std::uint32_t>(std::max(spec.size.x, spec.size.y)) > device_.limits().maxImageDimension3D)
        throw std::runtime_error("This GPU cannot hold a volume so wide. Give the scene smaller bounds.");
    if (!image || image->size() != spec.size || image->spec().depth != spec.depth) {
        frame.keep(image);
        image = std::make_shared<gpu::Image>(device_, spec);
    }
    image->use(frame.commands(), gpu::Use::CopyTo);
    frame.upload(*image, texels, spec.size);
    image->use(frame.commands(), gpu::Use::Sample);
    return texels.size();
}

std::size_t AirPass::applyLook(gpu::Frame& frame) {
    std::vector<glm::uvec2> ramp;
    std::vector<int> shownBelow{0};
    for (int i = 0; i < rampLength; ++i) {
        const Rgba colour = colourAt(look_.stops, i / (rampLength - 1.0));
        const glm::vec4 shares = glm::vec4(colour.r, colour.g, colour.b, colour.a) / 255.0F;
        ramp.emplace_back(glm::packHalf2x16(shares),
                          glm::packHalf2x16({shares.b, -std::log(1 - std::min(shares.a, 0.999F))}));
        shownBelow.push_back(shownBelow.back() + (colour.a > 0 ? 1 : 0));
    }
    const auto indexOf = [&](double value) { return std::clamp(look_.shareOf(value), 0.0, 1.0) * (rampLength - 1); };
    const auto [away, box] = span_->clearances([&](glm::vec2 values) {
        return shownBelow[static_cast<int>(std::ceil(indexOf(values.y))) + 1] >
               shownBelow[static_cast<int>(indexOf(values.x))];
    });
    shown_ = box;
    return upload(frame, clearances_, volumeOf(span_->blocks, vk::Format::eR8Uint), std::as_bytes(std::span(away))) +
           upload(frame, ramp_, {{rampLength, 1}, vk::Format::eR16G16B16A16Sfloat, filled},
                  std::as_bytes(std::span(ramp)));
}

bool AirPass::update(gpu::Frame& frame, const FrameState& state, Loading loading, std::optional<double> comingTime,
                     DrawReport& report) {
    shows_ = false;
    if (!state.layers.air || !state.markup || !state.markup->air) return true;
    const AirLook& look = *state.markup->air;
    // A node may hold one scene's markup for a moment after it has the next scene.
    if (look.species >= air_->species().size()) return true;
    const Species& species = air_->species()[look.species];
    const AirSpans::Key key = spans_.keyAt(look.species, state.floodTime);
    const AirSpans::Key next = spans_.keyAt(
        look.species, comingTime.value_or(species.times[std::min(key.step + 1, species.times.size() - 1)]));
    spans_.keepOnly({key, next});
    if (comingTime && species.covers(*comingTime) && loading != Loading::Wait)
        report.holdsComingTime = spans_.get(next, false) && report.holdsComingTime;
    if (!species.covers(state.floodTime)) return true;
    const std::shared_ptr<const AirSpan> span = spans_.get(key, loading == Loading::Wait);
    if (span && loading != Loading::Wait) spans_.get(next, false);
    const bool isNew = span && span != span_;
    if (isNew) {
        span_ = span;
        key_ = key;
        report.airUploadBytes += upload(frame, voxels_, volumeOf(span->lattice.size, vk::Format::eR16G16Sfloat),
                                        std::as_bytes(std::span(span->texels)));
    }
    if (!span_ || key_.species != look.species) return false;
    if (std::exchange(look_, look) != look || isNew) report.airUploadBytes += applyLook(frame);
    const std::vector<double>& times = species.times;
    fraction_ =
        times.size() == 1
            ? 0
            : std::clamp((state.floodTime - times[key_.step]) / (times[key_.step + 1] - times[key_.step]), 0.0, 1.0);
    shows_ = true;
    return span != nullptr;
}

shader::AirUniforms AirPass::uniformsFor(const View& view) const {
    const VoxelLattice& lattice = span_->lattice;
    const Box3 clip = lattice.box.intersection({look_.clipLow, look_.clipHigh}), cloud = clip.intersection(shown_);
    const glm::dvec2 pixel = view.window.size() / glm::dvec2(view.size);
    const glm::dvec2 ends = look_.isLogarithmic ? glm::log(look_.range) : look_.range;
    shader::AirUniforms uniforms{};
    uniforms.rayAtCorner = {view.worldFromView * glm::dvec3(view.window.min.x, view.window.max.y, -1), 0};
    uniforms.rayAcross = {view.worldFromView[0] * pixel.x, 0};
    uniforms.rayDown = {view.worldFromView[1] * -pixel.y, 0};
    uniforms.corner = {lattice.box.min - view.eye, lattice.stretchM};
    uniforms.perVoxel = {glm::dvec3(lattice.size) / glm::dvec3(glm::dvec2(lattice.box.size()), lattice.growth()), 0};
    uniforms.size = {lattice.size, 0};
    if (look_.showsCloud && !cloud.empty()) {
        uniforms.cloudLow = {cloud.min - view.eye, 0};
        uniforms.cloudHigh = {cloud.max - view.eye, 1 / look_.pathM};
    }
    uniforms.sliceLow.w = -1;
    if (const auto& slice = look_.slice; slice && !clip.empty()) {
        Box3 plane = clip;
        plane.min[slice->axis] = plane.max[slice->axis] =
            std::clamp(slice->at, clip.min[slice->axis], clip.max[slice->axis]);
        uniforms.sliceLow = {plane.min - view.eye, slice->axis};
        uniforms.sliceHigh = {plane.max - view.eye, 0};
    }
    uniforms.values = {span_->range.x, (span_->range.y - span_->range.x) / AIR_FULL, fraction_, 0};
    uniforms.ramp = {ends.x, 1 / (ends.y - ends.x), look_.isLogarithmic ? 1 : 0, 0};
    return uniforms;
}

void AirPass::draw(const PassContext& context, gpu::Image& geometry, gpu::Image& picture) {
    gpu::Frame& frame = context.frame;
    const shader::AirUniforms uniforms = uniformsFor(context.view);
    const std::vector<std::uint32_t> constants{static_cast<std::uint32_t>(context.samplesEachWay),
                                               uniforms.sliceLow.w < 0 ? 0U : 1U};
    const vk::Pipeline pipeline = device_.pipelines().pipeline(
        layout_, {.vertex = resolve_vert(), .fragment = air_frag(), .constants = constants, .blend = true});
    geometry.use(frame.commands(), gpu::Use::Sample);
    layout_.bind(frame.commands(), 0,
                 frame.describe(layout_.set(0), {{frame.stage(std::as_bytes(std::span(&uniforms, 1)))},
                                                 {.image = &geometry, .sampler = *nearest_},
                                                 {.image = voxels_.get(), .sampler = *linear_},
                                                 {.image = clearances_.get(), .sampler = *nearest_},
                                                 {.image = ramp_.get(), .sampler = *linear_}}));
    frame.beginDrawingOver(picture);
    frame.commands().bindPipeline(vk::PipelineBindPoint::eGraphics, pipeline);
    frame.commands().draw(3, 1, 0, 0);
    frame.commands().endRendering();
    frame.mark("air");
}

}  // namespace hw
