#pragma once

#include "render/mesh_store.hpp"
#include "render/pass_context.hpp"
#include "render/shadow_pass.hpp"

namespace hw {

/// Draws the scene's objects, its vessels and the dropped figures into the geometry image, and offers them as casters
/// of shadow.
class ObjectPass {
public:
    explicit ObjectPass(const gpu::Device& device);

    void gather(const PassContext& context, MeshStore& meshes, std::vector<Caster>& casters);
    std::size_t draw(const PassContext& context);

private:
    struct Skin {
        gpu::Image image;
        DrawList list;
    };

    void add(const PassContext& context, const SceneObject& object, MeshStore& meshes, std::vector<Caster>& casters);

    Pipelines pipelines_;
    vk::raii::Sampler sampler_;
    Picture white_{1, 1, {{255, 255, 255, 255}}};
    std::map<Figure, std::shared_ptr<const Model>> figures_;
    std::map<std::array<int, 4>, std::shared_ptr<const Model>> hulls_;  ///< by kind, and size in decimetres
    std::map<const Picture*, Skin> skins_;
};

}  // namespace hw
