#include "render/terrain_pass.hpp"

#include "core/embedded.hpp"

HW_EMBEDDED(terrain_vert)
HW_EMBEDDED(terrain_frag)

namespace hw {

TerrainPass::TerrainPass()
    : pipelines_(geometryPipeline(
          Material::Terrain,
          {.vertex = terrain_vert(),
           .fragment = terrain_frag(),
           .streams = {{sizeof(glm::vec3), {{vk::Format::eR32G32B32Sfloat, 0}}}, Placement::stream(false)},
           .biasDepth = true,
           .cull = vk::CullModeFlagBits::eBack})) {}

void TerrainPass::gather(const PassContext& context, MeshStore& meshes) {
    list_ = {};
    skirts_ = {};
    for (const auto& tile : context.tiles.ground.meshes) {
        const StoredMesh mesh = meshes.get(context.frame, tile);
        const Placement placement{tile->origin - context.view.eye};
        list_.add(mesh, 0, tile->firstSkirt, placement);
        skirts_.add(mesh, tile->firstSkirt, mesh.indexCount, placement);
    }
}

std::size_t TerrainPass::draw(const PassContext& context) {
    pipelines_.bind(context);
    // The triangles may stand a pixel above the true ground. They give way in depth by that much, seen from above and
    // at a slant, and the water is cut against the heights themselves.
    context.layout.push(context.commands(), static_cast<float>(1 - context.view.pixelAngle));
    context.commands().setDepthBias(0, 0, -static_cast<float>(context.samplesEachWay));
    list_.record(context.frame);
    // Skirts give way to nearly everything, so that they show only through a gap.
    context.layout.push(context.commands(), 0.6F);
    skirts_.record(context.frame);
    return list_.triangles() + skirts_.triangles();
}

}  // namespace hw
