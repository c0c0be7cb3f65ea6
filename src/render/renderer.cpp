#include "render/renderer.hpp"

#include <algorithm>
#include <bit>

#include "render/building_pass.hpp"
#include "render/object_pass.hpp"
#include "render/scene_bindings.hpp"
#include "render/shading_pass.hpp"
#include "render/terrain_pass.hpp"
#include "render/uniforms.hpp"
#include "render/water_pass.hpp"

namespace hw {
namespace {

/// Heights, normals and colours.
constexpr std::size_t bytesPerPage = std::size_t{PAGE_CELLS + 1} * (PAGE_CELLS + 1) * (4 + 2 + 4);
/// Each takes 28 bytes. Larger pictures are antialiased with fewer.
constexpr double mostSamples = 20e6;

/// Half of the GPU's budget goes to pages, and half to meshes.
std::uint32_t pagesWithin(const gpu::Device& device, const MemoryBudget& budget) {
    return std::clamp<std::size_t>(budget.gpuBytes / 2 / bytesPerPage, 8, device.limits().maxImageArrayLayers);
}

int samplesEachWayFor(const gpu::Device& device, Quality quality, glm::ivec2 size) {
    const double byCount = std::sqrt(mostSamples / size.x / size.y);
    const double bySide = static_cast<double>(device.limits().maxImageDimension2D) / std::max(size.x, size.y);
    return std::clamp(static_cast<int>(std::min(std::max(byCount, 2.0), bySide)), 1, static_cast<int>(quality) + 1);
}

TileQuery queryFor(const FrameState& state, const View& view, const Sunlight& sunlight) {
    return {.view = view,
            .fineness = static_cast<int>(state.quality),
            .floodTime = state.floodTime,
            .water = state.layers.water,
            .waves = state.waves,
            .layers = {state.layers.imagery, state.layers.buildings},
            .towardSun = sunlight.cascades.empty() ? std::nullopt : std::optional(sunlight.sceneFromSun[2])};
}

}  // namespace

struct Renderer::Parts {
    Parts(gpu::Device& owner, std::shared_ptr<const Scene> shown, const MemoryBudget& budget)
        : device(owner),
          scene(std::move(shown)),
          tiles(scene, {budget.mainBytes, std::min(budget.mainBytes, budget.gpuBytes), pagesWithin(device, budget)}),
          layout(device,
                 {SceneBindings::types(), {vk::DescriptorType::eCombinedImageSampler}, {vk::DescriptorType::eCombinedImageSampler}},
                 sizeof(std::uint32_t)),
          bindings(device, pagesWithin(device, budget)),
          meshes(device, budget.gpuBytes / 2),
          objects(device),
          shadows(device),
          shading(device) {}

    /// Uploads what is new, and draws all geometry. Returns the number of triangles.
    std::size_t drawGeometry(const PassContext& context, const Sunlight& sunlight, ScreenImages& images) {
        gpu::Frame& frame = context.frame;
        bindings.bind(context, makeUniforms(*scene, context.state, context.view, tiles.grid(), context.tiles, sunlight,
                                            context.samplesEachWay));
        std::vector<Caster> casters;
        meshes.beginUploads(frame);
        buildings.gather(context, meshes, casters);
        objects.gather(context, meshes, casters);
        water.gather(context, meshes);
        terrain.gather(context, meshes);
        meshes.endUploads(frame);
        frame.mark("uploads");

        if (!context.readingSurface) shadows.draw(context, sunlight, casters);
        if (!sunlight.cascades.empty()) frame.mark("shadows");

        // Shading never reads what the stencil calls sky, so only a surface needs it cleared.
        using Load = vk::AttachmentLoadOp;
        images.begin(frame, images.geometry, context.readingSurface ? Load::eClear : Load::eDontCare, Load::eClear);
        std::size_t triangles = buildings.draw(context) + objects.draw(context);
        frame.mark("buildings");
        triangles += water.draw(context);
        frame.mark("water");
        triangles += terrain.draw(context);
        frame.mark("terrain");
        context.commands().endRendering();
        return triangles;
    }

    gpu::Device& device;
    std::shared_ptr<const Scene> scene;
    SceneTiles tiles;
    gpu::PipelineLayout layout;
    SceneBindings bindings;
    MeshStore meshes;
    std::shared_ptr<ScreenImages> screen;
    TerrainPass terrain;
    BuildingPass buildings;
    ObjectPass objects;
    WaterPass water;
    ShadowPass shadows;
    ShadingPass shading;
};

Renderer::Renderer(gpu::Device& device, std::shared_ptr<const Scene> scene, const MemoryBudget& budget)
    : parts_(std::make_unique<Parts>(device, std::move(scene), budget)) {}

Renderer::~Renderer() {
    parts_->device.waitIdle();
}

DrawReport Renderer::draw(gpu::Frame& frame, const FrameState& state, const View& view, gpu::Image& target, Loading loading) {
    Parts& parts = *parts_;
    const Sunlight sunlight = Sunlight::over(*parts.scene, state.quality, view.eye);
    const TileQuery query = queryFor(state, view, sunlight);
    const Selection tiles = loading == Loading::Wait ? parts.tiles.selectComplete(query) : parts.tiles.selectNow(query);

    const int samples = samplesEachWayFor(parts.device, state.quality, view.size);
    if (!parts.screen || parts.screen->depth.size() != view.size * samples || parts.screen->shaded.has_value() != (samples > 1)) {
        frame.keep(parts.screen);
        parts.screen = std::make_shared<ScreenImages>(parts.device, view.size, samples);
    }
    const PassContext context{parts.device, parts.layout, frame, *parts.scene, state, view, tiles, samples};
    const std::size_t triangles = parts.drawGeometry(context, sunlight, *parts.screen);
    parts.shading.draw(context, *parts.screen, target);
    return {tiles.missing, tiles.floodTime.value_or(state.floodTime), tiles.floodTime.has_value(), triangles};
}

void Renderer::prepare(const FrameState& state, const View& view) {
    parts_->tiles.expect(queryFor(state, view, Sunlight::over(*parts_->scene, state.quality, view.eye)));
}

std::vector<SurfacePoint> Renderer::readSurface(const FrameState& state, const View& view) {
    Parts& parts = *parts_;
    const Sunlight sunlight = Sunlight::over(*parts.scene, Quality::Low, view.eye);
    const Selection tiles = parts.tiles.selectComplete(queryFor(state, view, sunlight));

    ScreenImages images(parts.device, view.size, 1);
    gpu::FrameQueue frames(parts.device);
    gpu::Frame& frame = frames.begin();
    parts.drawGeometry({parts.device, parts.layout, frame, *parts.scene, state, view, tiles, 1, true}, sunlight, images);
    const auto buffer = frame.readBack(images.geometry, sizeof(glm::uvec4));
    frames.submit();
    frames.finish();

    const auto* words = reinterpret_cast<const std::uint32_t*>(buffer->mapped().data());
    std::vector<SurfacePoint> points(static_cast<std::size_t>(view.size.x) * view.size.y);
    for (SurfacePoint& point : points) {
        point.kind = static_cast<SurfacePoint::Kind>(words[3]);
        const glm::dvec3 fromEye(std::bit_cast<float>(words[0]), std::bit_cast<float>(words[1]), std::bit_cast<float>(words[2]));
        point.position = point.kind == SurfacePoint::Kind::Sky ? glm::dvec3(std::nan("")) : view.eye + fromEye;
        words += 4;
    }
    return points;
}

Quality defaultQuality(const gpu::Device& device) {
    using Kind = gpu::Adapter::Kind;
    if (device.adapter().kind == Kind::Software) return Quality::Low;
    return device.adapter().kind == Kind::Discrete ? Quality::High : Quality::Medium;
}

}  // namespace hw
