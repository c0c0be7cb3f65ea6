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
    for (const auto& tile : context.tiles.ground.meshes) {
        list_.add(meshes.get(context.frame, tile), {tile->origin - context.view.eye});
    }
}

std::size_t TerrainPass::draw(const PassContext& context) {
    pipelines_.bind(context);
    // One pixel's worth: see shaders/terrain.vert.
    context.commands().setDepthBias(0, 0, -static_cast<float>(context.samplesEachWay));
    list_.record(context.frame);
    return list_.triangles();
}

}  // namespace hw
