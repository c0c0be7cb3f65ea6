#pragma once

#include "render/mesh_store.hpp"
#include "render/pass_context.hpp"

namespace hw {

/// Draws the water into the geometry image: through the tessellation shaders where waves move it or it curves, and as
/// plain triangles elsewhere.
class WaterPass {
public:
    WaterPass();

    void gather(const PassContext& context, MeshStore& meshes);
    /// Returns the number of triangles, before tessellation.
    std::size_t draw(const PassContext& context);

private:
    Pipelines flat_;
    Pipelines tessellated_;
    DrawList flatList_;
    DrawList patchList_;
    gpu::Staged nearPatches_;
};

}  // namespace hw
