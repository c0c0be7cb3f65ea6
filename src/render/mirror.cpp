#include "render/mirror.hpp"

#include "water_rules.h"

namespace hw {

View mirrored(const View& view, double level, double pixelAngle) {
    constexpr double mostPixels = 4096;
    const glm::dvec3 flip(1, 1, -1);
    const Box2 window = view.window.grown(MIRROR_MARGIN);
    // Turned upside down as well, so that triangles keep their winding.
    return {{view.eye.x, view.eye.y, 2 * level - view.eye.z},
            {view.worldFromView[0] * flip, -view.worldFromView[1] * flip, view.worldFromView[2] * flip},
            {{window.min.x, -window.max.y}, {window.max.x, -window.min.y}},
            glm::ivec2(glm::min(glm::ceil(window.size() / pixelAngle), mostPixels)),
            pixelAngle};
}

}  // namespace hw
