#pragma once

#include "core/picture.hpp"
#include "scene/scene.hpp"

namespace hw {

/// A small plain map of a whole scene, with the scene's y axis up.
class InsetPicture {
public:
    /// Samples the ground and the buildings, which may be slow.
    explicit InsetPicture(const Scene& scene);

    /// With the water of that moment, which it may read from the file.
    Picture at(const Scene& scene, double floodTime) const;

private:
    SampleGrid grid_;
    std::vector<float> heights_;
    std::vector<Rgba> land_;
};

}  // namespace hw
