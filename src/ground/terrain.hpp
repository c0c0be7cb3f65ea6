#pragma once

#include <optional>
#include <vector>

#include "core/geometry.hpp"

namespace hw {

/// The height of the ground in metres, in the scene's coordinates. Safe on any thread.
class Terrain {
public:
    /// The points at which the terrain's own values lie. Tiles are aligned with it, so that they are exact.
    struct Lattice {
        glm::dvec2 anchor;  ///< any one of the points
        double spacing = 1;
    };

    virtual ~Terrain() = default;

    virtual Box2 bounds() const = 0;
    virtual Lattice lattice() const = 0;
    /// The spacing below which samples within `area` show nothing new: lattice().spacing or more.
    virtual double finestSpacingIn(const Box2& /*area*/) const { return lattice().spacing; }
    /// At full resolution: for a raster, bilinear between pixel centres. Nothing where there is no data.
    virtual std::optional<double> heightAt(glm::dvec2 point) const = 0;
    /// Heights at the grid's points, NaN where there is no data. They equal heightAt() when the grid is as fine as
    /// the data, and may be means about each point when it is coarser.
    virtual std::vector<float> sample(const SampleGrid& grid) const = 0;
};

}  // namespace hw
