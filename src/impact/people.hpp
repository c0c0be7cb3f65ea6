#pragma once

#include "scene/scene.hpp"

namespace hw {

struct People {
    std::vector<float> inEach;  ///< building; empty if the scene says nothing of people
    std::string method;         ///< in a sentence
};

/// From the buildings' own column of population, residents or occupants. Failing that, from an overlay of polygons
/// whose name or field says so: each polygon's people are shared among its buildings by volume. Throws InputError.
People peopleOf(const Scene& scene);

}  // namespace hw
