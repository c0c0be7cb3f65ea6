#pragma once

#include "render/mesh_store.hpp"
#include "render/pass_context.hpp"

namespace hw {

/// Draws the ground into the geometry image. Like each geometry pass, it gathers outside rendering and draws within.
class TerrainPass {
public:
    TerrainPass();

    void gather(const PassContext& context, MeshStore& meshes);
    /// Returns the number of triangles.
    std::size_t draw(const PassContext& context);

private:
    Pipelines pipelines_;
    DrawList list_;
    DrawList skirts_;
};

}  // namespace hw
