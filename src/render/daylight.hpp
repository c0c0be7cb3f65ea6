#pragma once

#include "frame_uniforms.h"
#include "scene/scene.hpp"
#include "state/frame_state.hpp"

namespace hw {

/// Where the light comes from, and its colours.
struct Daylight {
    Pose source;
    shader::SkyColours colours;
};

class Almanac {
public:
    /// A fixed afternoon, unless the state asks for the real sun and the scene has a date and a place. The real night
    /// is moonlit, from where the afternoon sun would be.
    Daylight at(const Scene& scene, const FrameState& state);

private:
    std::optional<glm::dvec3> site_;  ///< longitude, latitude and the heading of true north
};

}  // namespace hw
