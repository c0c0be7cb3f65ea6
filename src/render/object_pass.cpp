#include "render/object_pass.hpp"

#include "core/embedded.hpp"
#include "render/scene_bindings.hpp"
#include "state/aboard.hpp"
#include "vessels/hulls.hpp"

HW_EMBEDDED(object_vert)
HW_EMBEDDED(object_frag)

namespace hw {

ObjectPass::ObjectPass(const gpu::Device& device)
    : pipelines_(geometryPipeline(Material::Solid,
                                  {.vertex = object_vert(),
                                   .fragment = object_frag(),
                                   .streams = {{sizeof(ModelVertex),
                                                {{vk::Format::eR32G32B32Sfloat, 0},
                                                 {vk::Format::eR32G32B32Sfloat, offsetof(ModelVertex, normal)},
                                                 {vk::Format::eR32G32Sfloat, offsetof(ModelVertex, uv)},
                                                 {vk::Format::eR8G8B8A8Unorm, offsetof(ModelVertex, colour)}}},
                                               Placement::stream(true)}})),
      sampler_(device.get().createSampler({.magFilter = vk::Filter::eLinear,
                                           .minFilter = vk::Filter::eLinear,
                                           .mipmapMode = vk::SamplerMipmapMode::eLinear,
                                           .maxLod = VK_LOD_CLAMP_NONE})) {}

void ObjectPass::add(const PassContext& context, const SceneObject& object, MeshStore& meshes,
                     std::vector<Caster>& casters) {
    const Model& model = *object.model;
    const glm::dvec3 furthest = glm::max(glm::abs(model.bounds.min), glm::abs(model.bounds.max)) * object.scale;
    const double radius = std::hypot(furthest.x, furthest.y);
    const Box3 bounds{object.position + glm::dvec3(-radius, -radius, model.bounds.min.z * object.scale),
                      object.position + glm::dvec3(radius, radius, model.bounds.max.z * object.scale)};
    if (glm::length(bounds.size()) < bounds.distanceTo(context.view.eye) * context.view.pixelAngle) return;

    const StoredMesh mesh = meshes.get(context.frame, object.model);
    const Placement placement{object.position - context.view.eye,
                              glm::dvec3(std::cos(object.heading), std::sin(object.heading), 1) * object.scale};
    casters.push_back({Caster::Kind::Object, mesh, placement, bounds});
    if (!context.view.maySee(bounds)) return;
    for (const Model::Part& part : model.parts) {
        const Picture* picture = part.texture < 0 ? &white_ : &model.textures.at(part.texture);
        auto skin = skins_.find(picture);
        if (skin == skins_.end()) {
            skin = skins_.emplace(picture, Skin{uploadPicture(context.device, context.frame, *picture)}).first;
        }
        skin->second.list.add(mesh, part.firstIndex, part.firstIndex + part.indexCount, placement);
    }
}

void ObjectPass::gather(const PassContext& context, MeshStore& meshes, std::vector<Caster>& casters) {
    for (auto& [picture, skin] : skins_) skin.list = {};
    if (context.state.layers.objects) {
        for (const SceneObject& object : context.scene.objects) add(context, object, meshes, casters);
    }
    for (const DroppedFigure& dropped : context.state.figures) {
        auto& model = figures_[dropped.figure];
        if (!model) model = std::make_shared<const Model>(makeFigure(dropped.figure));
        add(context, {model, dropped.position, dropped.heading}, meshes, casters);
    }
    constexpr std::size_t mostHulls = 4000;
    if (hulls_.size() > mostHulls) hulls_.clear();
    for (const Underway& each : vesselsShown(context.scene, context.state)) {
        const Vessel::Hull hull = each.vessel->drawnHull();
        const glm::ivec3 size(glm::vec3(hull.length, hull.beam, hull.draught) * 10.0F + 0.5F);
        auto& model = hulls_[{static_cast<int>(each.vessel->kind), size.x, size.y, size.z}];
        if (!model) {
            const glm::vec3 rounded = glm::vec3(size) / 10.0F;
            model = std::make_shared<const Model>(
                modelOf({.kind = each.vessel->kind, .hull = {rounded.x, rounded.y, rounded.z}}));
        }
        add(context, {model, waterlineOf(context.scene, each, context.state.floodTime), each.fix.heading}, meshes,
            casters);
    }
}

std::size_t ObjectPass::draw(const PassContext& context) {
    std::size_t triangles = 0;
    for (const auto& [picture, skin] : skins_) {
        if (skin.list.empty()) continue;
        if (triangles == 0) pipelines_.bind(context);
        context.bindImage(1, skin.image, *sampler_);
        skin.list.record(context.frame);
        triangles += skin.list.triangles();
    }
    return triangles;
}

}  // namespace hw
