#include "render/mirror.hpp"

#include "water_rules.h"

namespace hw {

View mirrored(const View& view, double level, double pixelAngle) {
    constexpr double mostPixels = 4096;
    const glm::dvec3 flip(1, 1, -1);
    // Pixels lie on a lattice through the screen's axis, so screens in one plane sample the same reflection.
    const Box2 wanted = view.window.grown(MIRROR_MARGIN);
    const glm::dvec2 first = glm::floor(wanted.min / pixelAngle);
    const glm::dvec2 pixels = glm::ceil(wanted.size() / pixelAngle) + 1.0;
    const Box2 window{first * pixelAngle, (first + pixels) * pixelAngle};
    // Turned upside down as well, so that triangles keep their winding.
    return {{view.eye.x, view.eye.y, 2 * level - view.eye.z},
            {view.worldFromView[0] * flip, -view.worldFromView[1] * flip, view.worldFromView[2] * flip},
            {{window.min.x, -window.max.y}, {window.max.x, -window.min.y}},
            glm::ivec2(glm::min(pixels, mostPixels)),
            pixelAngle};
}

}  // namespace hw
