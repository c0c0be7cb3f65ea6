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

/// A tile larger than this that stands in for others near the eye is drawn flat: refining it would hold up the frame.
constexpr std::size_t mostStandInIndices = 30000;

/// Mesa's software driver numbers the vertices that it makes for one draw in 16 bits, and loses patches past that.
/// Returns how many indices a draw may have, if no patch is tessellated more than `factor` times.
std::uint32_t indicesPerDraw(double factor) {
    const double segments = std::min(factor, 63.0) + 3;
    return 3 * static_cast<std::uint32_t>(60000 / (0.75 * segments * segments));
}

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
    // The margins keep every edge that the shaders would split, in floats, out of the flat triangles.
    const double range = context.hasWaves() ? 1.01 * context.tiles.detail.tessellationRange() : -1;
    NearWater near(flood, context.view, context.tiles.stepFraction);
    for (const auto& tile : context.tiles.water.tiles) {
        if (near.needsSplitting(*tile)) {
            if (!context.tiles.water.complete && tile->indices.size() > mostStandInIndices) {
                flatList_.add(meshes.get(context.frame, tile));
                continue;
            }
            near.add(*tile);
            continue;
        }
        const double distance = tile->bounds.distanceTo(context.view.eye);
        std::uint32_t firstPatch = distance < 1.01 * NEAR_RANGE_M ? tile->firstCurvedNear : tile->firstCurvedFar;
        if (distance < range) firstPatch = 0;
        const StoredMesh mesh = meshes.get(context.frame, tile);
        flatList_.add(mesh, 0, firstPatch);
        const auto addPatches = [&](std::uint32_t first, std::uint32_t end, double factor) {
            const std::uint32_t most = indicesPerDraw(factor);
            for (first = std::max(first, firstPatch); first < end; first += most)
                patchList_.add(mesh, first, std::min(first + most, end));
        };
        const double byWaves = tile->longestEdge / context.tiles.detail.waterVertexSpacing(distance);
        const double byPixels = 2 * tile->longestEdge / (distance * context.view.pixelAngle);
        addPatches(0, tile->firstCurvedNear, byWaves);
        addPatches(tile->firstCurvedNear, mesh.indexCount, std::max(byWaves, byPixels));
    }
    nearPatches_ = context.frame.stageArray(near.vertices());
}

std::size_t WaterPass::draw(const PassContext& context) {
    const auto nearVertices = static_cast<std::uint32_t>(nearPatches_.size / sizeof(SurfaceVertex));
    if (nearVertices > 0 || !patchList_.empty()) tessellated_.bind(context);
    if (nearVertices > 0) context.commands().bindVertexBuffers(0, nearPatches_.buffer, nearPatches_.offset);
    for (std::uint32_t first = 0, most = indicesPerDraw(63); first < nearVertices; first += most) {
        context.commands().draw(std::min(most, nearVertices - first), 1, first, 0);
    }
    patchList_.record(context.frame);
    if (!flatList_.empty()) flat_.bind(context);
    flatList_.record(context.frame);
    return nearVertices / 3 + patchList_.triangles() + flatList_.triangles();
}

}  // namespace hw
