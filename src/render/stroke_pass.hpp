#pragma once

#include "flow/strokes.hpp"
#include "render/pass_context.hpp"

namespace hw {

/// Draws the flow's lines on the shaded samples. They show only where the stencil says water, so dry land and whatever
/// stands before the water cut them to the pixel, and no wave hides them.
class StrokePass {
public:
    /// A scene with no flood has them on its ground.
    explicit StrokePass(Material beneath);

    void draw(const PassContext& context, const StrokeGroups& groups);

private:
    Pipelines pipelines_;
};

}  // namespace hw
