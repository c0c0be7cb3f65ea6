#pragma once

#include <vector>

#include "render/daylight.hpp"
#include "scene/scene.hpp"
#include "state/frame_state.hpp"

namespace hw {

/// The sun's direction, and the shadow maps that it is drawn into. They are squares about the eye, fixed to the ground
/// and the same whichever way a screen faces, so that shadows neither crawl nor differ across a wall's seams.
struct Sunlight {
    struct Cascade {
        double radius = 0;
        double depth = 0;  ///< along the sun's rays, with the eye half way
        glm::dvec2 eye;    ///< in the map, whose edges are at -1 and 1
    };

    glm::dmat3 sceneFromSun;        ///< its columns are right, up, and toward the sun
    std::vector<Cascade> cascades;  ///< none at low quality
    int mapSize = 1;
    /// At high quality, maps from straight above, which show how much of the sky a point sees.
    std::vector<Cascade> overhead;
    shader::SkyColours colours;

    static Sunlight over(const Scene& scene, const Daylight& daylight, Quality quality, glm::dvec3 eye);

    /// Whether something in `box`, which is measured from the eye, can cast a shadow within the cascade.
    bool reaches(const Cascade& cascade, const Box3& box) const;
};

}  // namespace hw
