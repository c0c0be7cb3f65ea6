#pragma once

#include <array>
#include <functional>
#include <span>
#include <vector>

#include "core/geometry.hpp"

namespace hw {

/// A quick stand-in for a slow, smooth map of the plane: a bicubic in each cell of a lattice through the origin.
/// Points in cells where it is not good enough (at a cut, or the edge of the map) go through the map itself.
class Patches {
public:
    using Map = std::function<void(std::span<glm::dvec2>)>;

    /// Fits the cells that touch `area`, which must be few. `tolerance` is in the units of the image.
    Patches(Map exact, const Box2& area, glm::dvec2 cellSize, double tolerance);

    void apply(std::span<glm::dvec2> points) const;

private:
    struct Patch {
        std::array<glm::dvec2, 16> differences;  ///< Newton's form, in both directions
        bool good = false;

        glm::dvec2 at(glm::dvec2 fraction) const;
    };

    Map exact_;
    glm::dvec2 cellsPerUnit_;
    glm::dvec2 first_;
    glm::dvec2 count_;
    std::vector<Patch> patches_;
};

}  // namespace hw
