#include "render/water_pass.hpp"

#include "core/embedded.hpp"
#include "tiles/near_water.hpp"

HW_EMBEDDED(water_flat_vert)
HW_EMBEDDED(water_vert)
HW_EMBEDDED(water_tesc)
HW_EMBEDDED(water_tese)
HW_EMBEDDED(water_frag)

namespace hw {
namespace {

gpu::PipelineSpec waterPipeline(gpu::PipelineSpec spec) {
    spec.fragment = water_frag();
    spec.streams = {{sizeof(SurfaceVertex),
                     {{vk::Format::eR32G32Sint, 0},
                      {vk::Format::eR32G32Sfloat, offsetof(SurfaceVertex, level)},
                      {vk::Format::eR16G16B16A16Sfloat, offsetof(SurfaceVertex, velocity)},
                      {vk::Format::eR16G16B16A16Unorm, offsetof(SurfaceVertex, wetness)}}}};
    return geometryPipeline(Material::Water, std::move(spec));
}

}  // namespace

WaterPass::WaterPass()
    : flat_(waterPipeline({.vertex = water_flat_vert()})),
      tessellated_(waterPipeline({.vertex = water_vert(), .control = water_tesc(), .evaluation = water_tese()})) {}

void WaterPass::gather(const PassContext& context, MeshStore& meshes) {
    flatList_ = {};
    patchList_ = {};
    const Flood& flood = *context.scene.flood;
    const bool waves = context.state.waves && flood.info().hasVelocity;
    // The margins keep every edge that the shaders would split, in floats, out of the flat triangles.
    const double range = waves ? 1.01 * context.tiles.detail.tessellationRange() : -1;
    NearWater near(flood.mesh(), context.view, context.tiles.stepFraction);
    for (const auto& tile : context.tiles.water.tiles) {
        if (near.needsSplitting(*tile)) {
            near.add(*tile);
            continue;
        }
        const double distance = tile->bounds.distanceTo(context.view.eye);
        std::uint32_t firstPatch = distance < 1.01 * NEAR_RANGE_M ? tile->firstCurvedNear : tile->firstCurvedFar;
        if (distance < range) firstPatch = 0;
        const StoredMesh mesh = meshes.get(context.frame, tile);
        flatList_.add(mesh, 0, firstPatch);
        patchList_.add(mesh, firstPatch, mesh.indexCount);
    }
    nearPatches_ = context.frame.stageArray(near.vertices());
}

std::size_t WaterPass::draw(const PassContext& context) {
    const auto nearVertices = static_cast<std::uint32_t>(nearPatches_.size / sizeof(SurfaceVertex));
    if (nearVertices > 0 || !patchList_.empty()) tessellated_.bind(context);
    if (nearVertices > 0) {
        context.commands().bindVertexBuffers(0, nearPatches_.buffer, nearPatches_.offset);
        context.commands().draw(nearVertices, 1, 0, 0);
    }
    patchList_.record(context.frame);
    if (!flatList_.empty()) flat_.bind(context);
    flatList_.record(context.frame);
    return nearVertices / 3 + patchList_.triangles() + flatList_.triangles();
}

}  // namespace hw
