#pragma once

#include "render/mesh_store.hpp"
#include "render/pass_context.hpp"
#include "render/shadow_pass.hpp"

namespace hw {

/// Draws buildings into the geometry image, and offers them as casters of shadow.
class BuildingPass {
public:
    BuildingPass();

    void gather(const PassContext& context, MeshStore& meshes, std::vector<Caster>& casters);
    std::size_t draw(const PassContext& context);

private:
    Pipelines pipelines_;
    DrawList list_;
};

}  // namespace hw
