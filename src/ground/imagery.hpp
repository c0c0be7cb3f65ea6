#pragma once

#include <string>
#include <vector>

#include "core/colour.hpp"
#include "core/geometry.hpp"

namespace hw {

/// A picture of the ground, in the scene's coordinates. Safe on any thread.
class Imagery {
public:
    virtual ~Imagery() = default;

    virtual Box2 bounds() const = 0;
    /// The size in metres of the finest pixels.
    virtual double resolution() const = 0;
    /// Credit that must be shown with the picture; often empty.
    virtual std::string attribution() const = 0;
    /// Colours at the grid's points, filtered to its spacing, with alpha premultiplied: all zero where there is no
    /// data.
    virtual std::vector<Rgba> sample(const SampleGrid& grid) const = 0;
};

}  // namespace hw
