#include "render/renderer.hpp"

#include <algorithm>
#include <bit>

#include "flow/flow_lines.hpp"
#include "flow/ship_lines.hpp"
#include "render/air_pass.hpp"
#include "render/building_pass.hpp"
#include "render/mirror.hpp"
#include "render/object_pass.hpp"
#include "render/scene_bindings.hpp"
#include "render/shading_pass.hpp"
#include "render/sized_pool.hpp"
#include "render/stroke_pass.hpp"
#include "render/swipe_pass.hpp"
#include "render/terrain_pass.hpp"
#include "render/uniforms.hpp"
#include "render/water_pass.hpp"
#include "scene/picking.hpp"
#include "state/layer_names.hpp"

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
            .towardSun = sunlight.cascades.empty() ? std::nullopt : std::optional(sunlight.sceneFromSun[2]),
            .foam = state.waves && state.layers.foam && surfaceLayerOf(state.layers) == nullptr};
}

/// Waves would shift the edges of bands, which must lie under their contours.
FrameState asDrawn(FrameState state) {
    state.waves = state.waves && surfaceLayerOf(state.layers) != &Layers::bands;
    return state;
}

/// The shots that are taken from one point, and so share their shadow maps.
struct SharedEye {
    glm::dvec3 position;
    Sunlight sunlight;
    std::vector<std::size_t> shots;
};

std::vector<SharedEye> eyesOf(std::span<const Shot> shots, const Scene& scene, const Daylight& daylight,
                              Quality quality) {
    std::vector<SharedEye> eyes;
    for (std::size_t index = 0; index < shots.size(); ++index) {
        const glm::dvec3& position = shots[index].view.eye;
        auto eye = std::ranges::find(eyes, position, &SharedEye::position);
        if (eye == eyes.end()) eye = eyes.insert(eye, {position, Sunlight::over(scene, daylight, quality, position)});
        eye->shots.push_back(index);
    }
    return eyes;
}

/// Those that any of its shots needs, each once.
Selection buildingsOf(const SharedEye& eye, const std::vector<Selection>& tiles) {
    Selection all;
    for (const std::size_t shot : eye.shots)
        all.buildings.insert(all.buildings.end(), tiles[shot].buildings.begin(), tiles[shot].buildings.end());
    std::ranges::sort(all.buildings);
    all.buildings.erase(std::unique(all.buildings.begin(), all.buildings.end()), all.buildings.end());
    return all;
}

}  // namespace

struct Renderer::Parts {
    Parts(gpu::Device& owner, std::shared_ptr<const Scene> shown, const MemoryBudget& budget)
        : device(owner),
          scene(std::move(shown)),
          tiles(scene, {budget.mainBytes, std::min(budget.mainBytes, budget.gpuBytes), pagesWithin(device, budget)}),
          layout(
              device.pipelines().layout({SceneBindings::types(), oneImage, oneImage, oneImage}, sizeof(std::uint32_t))),
          bindings(device, pagesWithin(device, budget)),
          meshes(device, budget.gpuBytes / 2),
          objects(device),
          shadows(device),
          shading(device),
          strokes(scene->flood && scene->flood->info().isAbsent() ? Material::Terrain : Material::Water),
          air(scene->air ? std::make_unique<AirPass>(device, scene->air) : nullptr),
          swipeBudget(budget) {}

    Sunlight sunlightFor(const FrameState& state, glm::dvec3 eye) {
        return Sunlight::over(*scene, almanac.at(*scene, state), state.quality, eye);
    }

    /// Returns whether they are those of the state.
    bool updateLines(const FrameState& state, const View& view, const WaterSelection& shown, Loading loading) {
        spacing = {state.head.position, radiansPerPoint(view), Spacing::usualPoints * state.settings.flowSpacing};
        lines = lineKeeper.linesFor(state, spacing, {shown.bottom, shown.top}, loading == Loading::Wait);
        return lines.current;
    }

    shader::FrameUniforms uniformsFor(const PassContext& context, const Sunlight& sunlight) const {
        return makeUniforms(*scene, context.state, context.view, tiles.grid(), context.tiles, sunlight,
                            context.samplesEachWay);
    }

    /// Has buildings and objects list their draws. Returns what casts shadows.
    std::vector<Caster> gatherSolids(const PassContext& context) {
        std::vector<Caster> casters;
        buildings.gather(context, meshes, casters);
        objects.gather(context, meshes, casters);
        return casters;
    }

    /// Uploads what is new, and has the geometry passes list their draws.
    void gather(const PassContext& context) {
        bindings.update(context);
        gatherSolids(context);
        water.gather(context, meshes);
        terrain.gather(context, meshes);
        meshes.endUploads(context.frame);
        context.frame.mark("uploads");
    }

    /// Returns the number of triangles.
    std::size_t drawGeometry(const PassContext& context, ScreenImages& images) {
        gpu::Frame& frame = context.frame;
        images.beginGeometry(frame);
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
        Mirror& mirror = mirrors.get({view.size, 1}, [&] {
            return Mirror{{device, view.size, 1}, {device, gpu::ImageSpec::picture(view.size)}};
        });
        setMirror(uniforms, direct.view, view, level);
        shader::FrameUniforms own = uniformsFor(context, sunlightFor(state, view.eye));
        setMirror(own, view, view, level);
        bindings.bind(context, own);

        gatherSolids(context);
        meshes.endUploads(context.frame);
        mirror.images.beginGeometry(context.frame);
        buildings.draw(context);
        objects.draw(context);
        context.commands().endRendering();
        shading.draw(context, mirror.images, mirror.picture);
        context.frame.mark("reflection");
        return mirror.picture;
    }

    /// `shadowing` is null if the shadow maps are already those of this eye. Returns the number of triangles.
    std::size_t drawShot(const PassContext& context, const Sunlight& sunlight, const Selection* shadowing,
                         const Shot& shot, const std::function<void()>& beforeAir) {
        const View& view = context.view;
        const int samples = context.samplesEachWay;
        ScreenImages& screen =
            screens.get({view.size, samples}, [&] { return ScreenImages(device, view.size, samples); });
        shader::FrameUniforms uniforms = uniformsFor(context, sunlight);
        if (shot.marksOnly) uniforms.unmarkedAlpha = 0;
        std::vector<Caster> casters;
        if (shadowing != nullptr && !sunlight.cascades.empty())
            casters = gatherSolids({device, layout, context.frame, *scene, context.state, view, *shadowing});
        gather(context);
        bindings.bind(context, uniforms);
        if (shadowing != nullptr) shadows.draw(context, sunlight, casters);
        shadows.bind(context);
        const std::size_t triangles = drawGeometry(context, screen);

        gpu::Image* reflection = nullptr;
        const std::optional<double>& level = context.tiles.mirrorLevel;
        if (level && *level < view.eye.z && !context.state.layers.depth && view.pixelAngle * 8 > finestMirrorAngle) {
            reflection = &drawReflection(context, *level, uniforms);
            bindings.bind(context, uniforms);
        }
        shading.draw(context, screen, *shot.target, reflection, [&] {
            if (shot.marksOnly) return;
            if (lines.lines) strokes.draw(context, strokesOf(*lines.lines, context.state, spacing, view));
            strokes.draw(context, shipLinesOf(*scene, context.state, view));
        });
        beforeAir();
        if (air && air->shows() && !shot.marksOnly) air->draw(context, screen.geometry, *shot.target);
        return triangles;
    }

    struct Mirror {
        ScreenImages images;
        gpu::Image picture;
    };

    gpu::Device& device;
    std::shared_ptr<const Scene> scene;
    SceneTiles tiles;
    const gpu::PipelineLayout& layout;
    SceneBindings bindings;
    MeshStore meshes;
    SizedPool<ScreenImages> screens;
    SizedPool<Mirror> mirrors;
    TerrainPass terrain;
    BuildingPass buildings;
    ObjectPass objects;
    WaterPass water;
    ShadowPass shadows;
    ShadingPass shading;
    StrokePass strokes;
    std::unique_ptr<AirPass> air;      ///< null if the scene has none
    std::unique_ptr<SwipePass> swipe;  ///< made on first use
    MemoryBudget swipeBudget;
    Almanac almanac;
    FlowLineKeeper lineKeeper{scene};
    FlowLineKeeper::Lines lines;
    Spacing spacing;
};

Renderer::Renderer(gpu::Device& device, std::shared_ptr<const Scene> scene, const MemoryBudget& budget)
    : parts_(std::make_unique<Parts>(device, std::move(scene), budget)) {}

Renderer::~Renderer() {
    parts_->device.waitIdle();
}

DrawReport Renderer::draw(gpu::Frame& frame, const FrameState& state, const View& view, gpu::Image& target,
                          Loading loading) {
    const Shot shot{view, &target};
    return draw(frame, state, {&shot, 1}, loading);
}

DrawReport Renderer::draw(gpu::Frame& frame, const FrameState& asked, std::span<const Shot> shots, Loading loading,
                          std::optional<double> comingTime) {
    const FrameState state = asDrawn(asked);
    if (shots.empty()) return {.floodTime = state.floodTime};
    Parts& parts = *parts_;
    const std::vector<SharedEye> eyes =
        eyesOf(shots, *parts.scene, parts.almanac.at(*parts.scene, state), state.quality);
    std::vector<TileQuery> queries;
    for (const Shot& shot : shots) queries.push_back(queryFor(state, shot.view, eyes[0].sunlight));
    const std::vector<Selection> tiles =
        loading == Loading::Wait ? parts.tiles.selectComplete(queries) : parts.tiles.selectNow(queries, comingTime);

    DrawReport report{.missingTiles = tiles[0].missing,
                      .floodTime = tiles[0].floodTime.value_or(state.floodTime),
                      .waterShown = tiles[0].floodTime.has_value(),
                      .holdsComingTime = comingTime && (loading == Loading::Wait || !state.layers.water ||
                                                        parts.tiles.holdsComingTime())};
    FrameState shown = state;
    shown.floodTime = report.floodTime;
    report.missingTiles += parts.updateLines(shown, shots[0].view, tiles[0].water, loading) ? 0 : 1;
    const bool swiped = state.layers.swipe && parts.scene->compared.flood && report.waterShown;
    if (swiped) {
        if (!parts.swipe) parts.swipe = std::make_unique<SwipePass>(parts.device, *parts.scene, parts.swipeBudget);
        const DrawReport other = parts.swipe->drawCompared(frame, shown, shots, loading, comingTime);
        report.missingTiles += other.missingTiles + (other.waterShown ? 0 : 1);
        report.holdsComingTime = report.holdsComingTime && other.holdsComingTime;
    }
    if (parts.air && !parts.air->update(frame, shown, loading, comingTime, report)) ++report.missingTiles;
    // Vessels ride on the model's level, even where its water is hidden.
    if (parts.scene->fleet && state.layers.vessels && (loading == Loading::Wait || !state.layers.water))
        holdSteps(*parts.scene, shown.floodTime);
    parts.bindings.markup().update(parts.device, frame, *parts.scene, shown);
    parts.meshes.beginUploads(frame);
    for (const SharedEye& eye : eyes) {
        const Selection shadowing = buildingsOf(eye, tiles);
        for (const std::size_t index : eye.shots) {
            const View& view = shots[index].view;
            const int samples = samplesEachWayFor(parts.device, state.quality, view.size);
            const PassContext context{parts.device, parts.layout, frame,        *parts.scene,
                                      shown,        view,         tiles[index], samples};
            report.triangles +=
                parts.drawShot(context, eye.sunlight, index == eye.shots[0] ? &shadowing : nullptr, shots[index], [&] {
                    if (swiped && !shots[index].marksOnly) parts.swipe->layOver(context, index, *shots[index].target);
                });
        }
    }
    parts.screens.endFrame(frame);
    parts.mirrors.endFrame(frame);
    return report;
}

void Renderer::inherit(const Renderer& other) {
    parts_->tiles.inherit(other.parts_->tiles);
}

void Renderer::prepare(const FrameState& state, const View& view) {
    parts_->tiles.expect(queryFor(asDrawn(state), view, parts_->sunlightFor(state, view.eye)));
}

std::vector<SurfacePoint> Renderer::readSurface(const FrameState& state, const View& view) {
    Parts& parts = *parts_;
    const Sunlight sunlight = parts.sunlightFor({}, view.eye);
    const Selection tiles = parts.tiles.selectComplete(queryFor(state, view, sunlight));

    ScreenImages images(parts.device, view.size, 1);
    gpu::FrameQueue frames(parts.device);
    gpu::Frame& frame = frames.begin();
    const PassContext context{parts.device, parts.layout, frame, *parts.scene, state, view, tiles, 1, Purpose::Surface};
    parts.bindings.markup().update(parts.device, frame, *parts.scene, state);
    parts.meshes.beginUploads(frame);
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
