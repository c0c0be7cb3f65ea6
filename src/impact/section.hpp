#pragma once

#include <span>

#include "scene/scene.hpp"

namespace hw {

/// The ground and the water along a line, at one moment.
struct CrossSection {
    struct Station {
        glm::dvec2 position;
        double alongM = 0;
        double groundM = 0;  ///< NaN where there is none
        double levelM = 0;   ///< NaN where it is dry
    };

    /// The line has two points or more. It may read the flood's steps.
    CrossSection(const Scene& scene, std::span<const glm::dvec2> line, double time);

    std::vector<Station> stations;
    double lengthM = 0;
    double wetAreaM2 = 0;
    /// In m3/s, from the left of someone who walks the line to their right. It is the model's velocity times the
    /// model's own depth, as a finer terrain would add water that the model never carried. Unset with no velocities.
    std::optional<double> discharge;
};

}  // namespace hw
