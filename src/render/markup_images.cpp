#include "render/markup_images.hpp"

#include <algorithm>

#include "render/scene_bindings.hpp"

namespace hw {
namespace {

/// Clear, but not black.
constexpr Rgba removed{255, 0, 0, 0};

Rgba premultiplied(Rgba colour) {
    const auto scaled = [&](std::uint8_t channel) {
        return static_cast<std::uint8_t>((channel * colour.a + 127) / 255);
    };
    return {scaled(colour.r), scaled(colour.g), scaled(colour.b), colour.a};
}

Picture mapOrRampOf(const Paint* paint) {
    if (paint == nullptr) return {1, 1, {Rgba()}};
    Picture picture = paint->source == Paint::Source::Map ? paint->colours : Picture{Paint::rampLength, 1, paint->ramp};
    std::ranges::transform(picture.pixels, picture.pixels.begin(), premultiplied);
    return picture;
}

}  // namespace

Picture MarkupImages::buildingTable(std::size_t count) const {
    const bool painted = buildingPaint_ != nullptr;
    const int rows = painted || drawing_.changesBuildings() ? static_cast<int>(count / BUILDING_TABLE_WIDTH) + 1 : 1;
    Picture table{BUILDING_TABLE_WIDTH, rows, std::vector<Rgba>(std::size_t{BUILDING_TABLE_WIDTH} * rows)};
    if (painted) {
        const std::vector<Rgba>& colours = buildingPaint_->colours.pixels;
        std::ranges::transform(std::span(colours).first(std::min(colours.size(), count)), table.pixels.begin(),
                               premultiplied);
    }
    for (const std::uint32_t building : drawing_.removedBuildings) table.pixels[building] = removed;
    for (const auto& [building, colour] : drawing_.colouredBuildings) table.pixels[building] = premultiplied(colour);
    return table;
}

void MarkupImages::update(const gpu::Device& device, gpu::Frame& frame, const Scene& scene, const FrameState& state) {
    const auto replace = [&](std::shared_ptr<gpu::Image>& image, const Picture& picture) {
        frame.keep(image);
        image = std::make_shared<gpu::Image>(uploadPicture(device, frame, picture));
    };
    const std::shared_ptr<const Paint> paint = state.markup ? state.markup->ofSurfaces() : nullptr;
    const bool repainted = std::exchange(paint_, paint) != paint || !paintImage_;
    if (repainted) replace(paintImage_, mapOrRampOf(paint.get()));
    const Drawing before = std::exchange(drawing_, drawingOf({scene, state}));
    const std::shared_ptr<const Paint> onBuildings = state.markup ? state.markup->ofBuildings() : nullptr;
    if (std::exchange(buildingPaint_, onBuildings) != onBuildings || !buildings_ ||
        before.colouredBuildings != drawing_.colouredBuildings || before.removedBuildings != drawing_.removedBuildings)
        replace(buildings_, buildingTable(scene.buildings ? scene.buildings->count() : 0));
    updateWetLines(device, frame, scene, state);
}

void MarkupImages::updateWetLines(const gpu::Device& device, gpu::Frame& frame, const Scene& scene,
                                  const FrameState& state) {
    const auto crests = showsWetLine(state) && scene.buildings ? state.markup->findings.crests : nullptr;
    const std::size_t step = scene.flood->stepsAt(state.floodTime).before;
    const std::size_t past = crests ? std::ranges::upper_bound(*crests, step, {}, &Crest::step) - crests->begin() : 0;
    if (wetLines_ && crests_ == crests && crestsPast_ == past) return;
    crests_ = crests;
    crestsPast_ = past;
    const glm::ivec2 size(BUILDING_TABLE_WIDTH, past > 0 ? scene.buildings->count() / BUILDING_TABLE_WIDTH + 1 : 1);
    std::vector<float> levels(static_cast<std::size_t>(size.x) * size.y, NO_GROUND_M);
    for (std::size_t i = 0; i < past; ++i) {
        if (const Crest& crest = (*crests)[i]; crest.building < levels.size()) levels[crest.building] = crest.levelM;
    }
    frame.keep(wetLines_);
    wetLines_ = std::make_shared<gpu::Image>(
        device, gpu::ImageSpec{size, vk::Format::eR32Sfloat,
                               vk::ImageUsageFlagBits::eTransferDst | vk::ImageUsageFlagBits::eSampled});
    wetLines_->use(frame.commands(), gpu::Use::CopyTo);
    frame.upload(*wetLines_, std::as_bytes(std::span(levels)), size);
    wetLines_->use(frame.commands(), gpu::Use::Sample);
}

void MarkupImages::describe(shader::FrameUniforms& uniforms, glm::dvec3 eye) const {
    uniforms.paintOn = paint_ ? static_cast<int>(paint_->on) : -1;
    if (!paint_) return;
    uniforms.paintDraped = paint_->draped ? 1 : 0;
    uniforms.paintSource = static_cast<int>(paint_->source);
    uniforms.paintPlane = static_cast<float>(paint_->planeZ - eye.z);
    if (paint_->source == Paint::Source::Map) {
        uniforms.paintFrom = {glm::dvec2(eye) - paint_->bounds.min, 1.0 / paint_->bounds.size()};
    } else {
        uniforms.paintFrom = {-paint_->range.x, 0, 1 / (paint_->range.y - paint_->range.x), 0};
    }
}

}  // namespace hw
