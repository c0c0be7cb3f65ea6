#include "render/scene_bindings.hpp"

#include <bit>

#include "render/noise.hpp"

namespace hw {
namespace {

constexpr auto usage = vk::ImageUsageFlagBits::eTransferDst | vk::ImageUsageFlagBits::eSampled;
constexpr int waveTilesAcross = WAVE_WINDOW_POINTS / WAVE_TILE_POINTS;
constexpr int foamTilesAcross = FOAM_WINDOW_CELLS / FOAM_TILE_CELLS;

template <class T>
std::span<const std::byte> bytesIn(const std::vector<T>& items) {
    return std::as_bytes(std::span(items));
}

std::shared_ptr<const ColourTile> makeClearPage() {
    auto page = std::make_shared<ColourTile>();
    page->colours.resize(std::size_t{PAGE_CELLS + 1} * (PAGE_CELLS + 1));
    return page;
}

}  // namespace

gpu::Image uploadPicture(const gpu::Device& device, gpu::Frame& frame, const Picture& picture) {
    const std::uint32_t levels = std::bit_width(static_cast<std::uint32_t>(std::max(picture.width, picture.height)));
    gpu::Image image(device, {{picture.width, picture.height}, gpu::pictureFormat, usage, 0, levels});
    image.use(frame.commands(), gpu::Use::CopyTo);
    Picture reduced;
    for (std::uint32_t level = 0; level < levels; ++level) {
        if (level > 0) reduced = halve(level == 1 ? picture : reduced);
        const Picture& texels = level == 0 ? picture : reduced;
        frame.upload(image, bytesIn(texels.pixels), {texels.width, texels.height}, {}, 0, level);
    }
    image.use(frame.commands(), gpu::Use::Sample);
    return image;
}

SceneBindings::SceneBindings(const gpu::Device& device, std::uint32_t pages)
    : heights_(device, {vk::Format::eR32Sfloat, vk::Format::eR8G8Snorm}, pages),
      colours_(device, {gpu::pictureFormat}, pages),
      clearPage_(makeClearPage()),
      waves_(device, {glm::ivec2(WAVE_WINDOW_POINTS), vk::Format::eR32Uint, usage, WAVE_OCTAVES}),
      waveSlots_(std::size_t{WAVE_OCTAVES} * waveTilesAcross * waveTilesAcross),
      foam_(device, {glm::ivec2(FOAM_WINDOW_CELLS), vk::Format::eR8G8Unorm, usage, FOAM_LEVELS}),
      foamSlots_(std::size_t{FOAM_LEVELS} * foamTilesAcross * foamTilesAcross),
      nearest_(gpu::makeSampler(device, vk::Filter::eNearest, vk::SamplerAddressMode::eRepeat)),
      linear_(gpu::makeSampler(device, vk::Filter::eLinear, vk::SamplerAddressMode::eClampToEdge)),
      repeating_(gpu::makeSampler(device, vk::Filter::eLinear, vk::SamplerAddressMode::eRepeat)),
      mipmapped_(device.get().createSampler({.magFilter = vk::Filter::eLinear,
                                             .minFilter = vk::Filter::eLinear,
                                             .mipmapMode = vk::SamplerMipmapMode::eLinear,
                                             .maxLod = VK_LOD_CLAMP_NONE})) {}

std::vector<vk::DescriptorType> SceneBindings::types() {
    std::vector types(13, vk::DescriptorType::eCombinedImageSampler);
    types[0] = vk::DescriptorType::eUniformBuffer;
    return types;
}

bool SceneBindings::Slot::take(glm::ivec2 wanted, std::size_t wantedStep, const std::shared_ptr<const Tile>& made) {
    const bool closeBy = wantedStep <= step + 2 && step <= wantedStep + 2;
    if (index == wanted && (made ? tile.lock() == made : closeBy)) return false;
    *this = {wanted, wantedStep, made};
    return true;
}

void SceneBindings::uploadFoam(gpu::Frame& frame, const std::vector<ChosenFoam>& chosen) {
    static const std::vector<std::array<std::uint8_t, 2>> none(std::size_t{FOAM_TILE_CELLS} * FOAM_TILE_CELLS);
    for (const auto& [level, index, step, tile] : chosen) {
        const glm::ivec2 wrapped = index & (foamTilesAcross - 1);
        if (!foamSlots_[(level * foamTilesAcross + wrapped.y) * foamTilesAcross + wrapped.x].take(index, step, tile))
            continue;
        if (foam_.layout() != vk::ImageLayout::eTransferDstOptimal) foam_.use(frame.commands(), gpu::Use::CopyTo);
        frame.upload(foam_, bytesIn(tile ? tile->cells : none), glm::ivec2(FOAM_TILE_CELLS), wrapped * FOAM_TILE_CELLS,
                     level);
    }
    foam_.use(frame.commands(), gpu::Use::Sample);
}

void SceneBindings::uploadWaves(gpu::Frame& frame, const std::vector<ChosenWaves>& chosen) {
    static const std::vector<std::uint32_t> calm(std::size_t{WAVE_TILE_POINTS} * WAVE_TILE_POINTS);
    for (const auto& [address, step, tile] : chosen) {
        const glm::ivec2 wrapped = address.index & (waveTilesAcross - 1);
        Slot& slot = waveSlots_[(address.octave * waveTilesAcross + wrapped.y) * waveTilesAcross + wrapped.x];
        if (!slot.take(address.index, step, tile)) continue;
        if (waves_.layout() != vk::ImageLayout::eTransferDstOptimal) waves_.use(frame.commands(), gpu::Use::CopyTo);
        frame.upload(waves_, bytesIn(tile ? tile->points : calm), glm::ivec2(WAVE_TILE_POINTS),
                     wrapped * WAVE_TILE_POINTS, address.octave);
    }
    waves_.use(frame.commands(), gpu::Use::Sample);
}

void SceneBindings::update(const PassContext& context) {
    gpu::Frame& frame = context.frame;
    if (!noise_) noise_ = std::make_unique<gpu::Image>(uploadPicture(context.device, frame, makeNoise()));

    std::vector<PageStore::Page> pages;
    for (const auto& [key, tile] : context.tiles.ground.heights) {
        pages.push_back({key, tile, {bytesIn(tile->heights), bytesIn(tile->normals)}});
    }
    heights_.show(frame, pages);
    pages.clear();
    for (const auto& [key, tile] : context.tiles.ground.colours) {
        const auto& shown = tile->colours.empty() ? clearPage_ : tile;
        pages.push_back({key, shown, {bytesIn(shown->colours)}});
    }
    colours_.show(frame, pages);
    uploadWaves(frame, context.tiles.waves);
    uploadFoam(frame, context.tiles.foam);
}

void SceneBindings::bind(const PassContext& context, shader::FrameUniforms uniforms) const {
    gpu::Frame& frame = context.frame;
    markup_.describe(uniforms, context.view.eye);

    const std::vector<gpu::Binding> bindings = {{.uniforms = frame.stage(std::as_bytes(std::span(&uniforms, 1)))},
                                                {.image = &heights_.table(), .sampler = *nearest_},
                                                {.image = &heights_.image(0), .sampler = *nearest_},
                                                {.image = &heights_.image(1), .sampler = *linear_},
                                                {.image = &colours_.table(), .sampler = *nearest_},
                                                {.image = &colours_.image(0), .sampler = *linear_},
                                                {.image = &waves_, .sampler = *nearest_},
                                                {.image = noise_.get(), .sampler = *mipmapped_},
                                                {.image = noise_.get(), .sampler = *repeating_},
                                                {.image = &markup_.buildings(), .sampler = *nearest_},
                                                {.image = &markup_.paint(), .sampler = *mipmapped_},
                                                {.image = &markup_.wetLines(), .sampler = *nearest_},
                                                {.image = &foam_, .sampler = *repeating_}};
    context.layout.bind(context.commands(), 0, frame.describe(context.layout.set(0), bindings));
}

}  // namespace hw
