#include "render/renderer.hpp"

#include <algorithm>
#include <bit>

#include "render/building_pass.hpp"
#include "render/mirror.hpp"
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
constexpr double mostSamples = 34e6;

/// A reflection's margin is a fixed angle, so a narrow view would need a huge one to be as sharp as itself.
constexpr double finestMirrorAngle = 3e-4;

const std::vector oneImage = {vk::DescriptorType::eCombinedImageSampler};

/// Half of the GPU's budget goes to pages, and half to meshes.
std::uint32_t pagesWithin(const gpu::Device& device, const MemoryBudget& budget) {
    return std::clamp<std::size_t>(budget.gpuBytes / 2 / bytesPerPage, 8, device.limits().maxImageArrayLayers);
}

int samplesEachWayFor(const gpu::Device& device, Quality quality, glm::ivec2 size) {
    const double byCount = std::sqrt(mostSamples / size.x / size.y);
    const double bySide = static_cast<double>(device.limits().maxImageDimension2D) / std::max(size.x, size.y);
    return std::clamp(static_cast<int>(std::min(byCount, bySide)), 1, static_cast<int>(quality) + 1);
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
          layout(device, {SceneBindings::types(), oneImage, oneImage, oneImage}, sizeof(std::uint32_t)),
          bindings(device, pagesWithin(device, budget)),
          meshes(device, budget.gpuBytes / 2),
          objects(device),
          shadows(device),
          shading(device) {}

    shader::FrameUniforms uniformsFor(const PassContext& context, const Sunlight& sunlight) const {
        return makeUniforms(*scene, context.state, context.view, tiles.grid(), context.tiles, sunlight,
                            context.samplesEachWay);
    }

    /// Uploads what is new, and has the geometry passes list their draws. Returns what casts shadows.
    std::vector<Caster> gather(const PassContext& context) {
        std::vector<Caster> casters;
        bindings.update(context);
        meshes.beginUploads(context.frame);
        buildings.gather(context, meshes, casters);
        objects.gather(context, meshes, casters);
        water.gather(context, meshes);
        terrain.gather(context, meshes);
        meshes.endUploads(context.frame);
        context.frame.mark("uploads");
        return casters;
    }

    /// Returns the number of triangles.
    std::size_t drawGeometry(const PassContext& context, ScreenImages& images) {
        gpu::Frame& frame = context.frame;
        // Shading never reads what the stencil calls sky, so only a surface needs it cleared.
        using Load = vk::AttachmentLoadOp;
        images.begin(frame, images.geometry, context.purpose == Purpose::Surface ? Load::eClear : Load::eDontCare,
                     Load::eClear);
        std::size_t triangles = buildings.draw(context) + objects.draw(context);
        frame.mark("buildings");
        triangles += water.draw(context);
        frame.mark("water");
        triangles += terrain.draw(context);
        frame.mark("terrain");
        context.commands().endRendering();
        return triangles;
    }

    /// Draws the sky, buildings and objects as the water mirrors them, at low quality, and tells `uniforms` of it.
    gpu::Image& drawReflection(const PassContext& direct, double level, shader::FrameUniforms& uniforms) {
        const View view = mirrored(
            direct.view, level,
            std::max(direct.view.pixelAngle * (direct.state.quality == Quality::High ? 1 : 2), finestMirrorAngle));
        FrameState state = direct.state;
        state.quality = Quality::Low;
        const PassContext context{device,       layout, direct.frame,       *scene, state, view,
                                  direct.tiles, 1,      Purpose::Reflection};
        if (!mirror || mirror->picture.size() != view.size) {
            direct.frame.keep(mirror);
            mirror =
                std::make_shared<Mirror>(Mirror{{device, view.size, 1}, {device, gpu::ImageSpec::picture(view.size)}});
        }
        setMirror(uniforms, direct.view, view, level);
        shader::FrameUniforms own = uniformsFor(context, Sunlight::over(*scene, state.quality, view.eye));
        setMirror(own, view, view, level);
        bindings.bind(context, own);

        std::vector<Caster> unused;
        buildings.gather(context, meshes, unused);
        objects.gather(context, meshes, unused);
        meshes.endUploads(context.frame);
        mirror->images.begin(context.frame, mirror->images.geometry, vk::AttachmentLoadOp::eDontCare,
                             vk::AttachmentLoadOp::eClear);
        buildings.draw(context);
        objects.draw(context);
        context.commands().endRendering();
        shading.draw(context, mirror->images, mirror->picture);
        context.frame.mark("reflection");
        return mirror->picture;
    }

    struct Mirror {
        ScreenImages images;
        gpu::Image picture;
    };

    gpu::Device& device;
    std::shared_ptr<const Scene> scene;
    SceneTiles tiles;
    gpu::PipelineLayout layout;
    SceneBindings bindings;
    MeshStore meshes;
    std::shared_ptr<ScreenImages> screen;
    std::shared_ptr<Mirror> mirror;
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

DrawReport Renderer::draw(gpu::Frame& frame, const FrameState& state, const View& view, gpu::Image& target,
                          Loading loading) {
    Parts& parts = *parts_;
    const Sunlight sunlight = Sunlight::over(*parts.scene, state.quality, view.eye);
    const TileQuery query = queryFor(state, view, sunlight);
    const Selection tiles = loading == Loading::Wait ? parts.tiles.selectComplete(query) : parts.tiles.selectNow(query);

    const int samples = samplesEachWayFor(parts.device, state.quality, view.size);
    if (!parts.screen || parts.screen->depth.size() != view.size * samples ||
        parts.screen->shaded.has_value() != (samples > 1)) {
        frame.keep(parts.screen);
        parts.screen = std::make_shared<ScreenImages>(parts.device, view.size, samples);
    }
    const PassContext context{parts.device, parts.layout, frame, *parts.scene, state, view, tiles, samples};
    shader::FrameUniforms uniforms = parts.uniformsFor(context, sunlight);
    const std::vector<Caster> casters = parts.gather(context);
    parts.bindings.bind(context, uniforms);
    parts.shadows.draw(context, sunlight, casters);
    const std::size_t triangles = parts.drawGeometry(context, *parts.screen);

    gpu::Image* reflection = nullptr;
    if (tiles.mirrorLevel && *tiles.mirrorLevel < view.eye.z && !state.layers.depth &&
        view.pixelAngle * 8 > finestMirrorAngle) {
        reflection = &parts.drawReflection(context, *tiles.mirrorLevel, uniforms);
        parts.bindings.bind(context, uniforms);
    }
    parts.shading.draw(context, *parts.screen, target, reflection);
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
    const PassContext context{parts.device, parts.layout, frame, *parts.scene, state, view, tiles, 1, Purpose::Surface};
    parts.gather(context);
    parts.bindings.bind(context, parts.uniformsFor(context, sunlight));
    parts.drawGeometry(context, images);
    const auto buffer = frame.readBack(images.geometry, sizeof(glm::uvec4));
    frames.submit();
    frames.finish();

    const auto* words = reinterpret_cast<const std::uint32_t*>(buffer->mapped().data());
    std::vector<SurfacePoint> points(static_cast<std::size_t>(view.size.x) * view.size.y);
    for (SurfacePoint& point : points) {
        point.kind = static_cast<SurfacePoint::Kind>(words[3]);
        const glm::dvec3 drawn(std::bit_cast<float>(words[0]), std::bit_cast<float>(words[1]),
                               std::bit_cast<float>(words[2]));
        point.position = point.kind == SurfacePoint::Kind::Sky ? glm::dvec3(std::nan(""))
                                                               : glm::dvec3(glm::dvec2(view.eye), 0) + drawn;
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
