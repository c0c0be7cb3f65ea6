#pragma once

#include "geo/polygon.hpp"

namespace hw {

/// Numbers on square cells that cover an area, row by row from the south-west. They begin as NaN.
struct ValueMap {
    ValueMap(const Box2& area, int longestSide);

    Box2 bounds() const { return grid.bounds().grown(grid.spacing / 2); }
    float at(glm::dvec2 point) const;
    /// Sets the cells whose centres are inside. The outline's points count from `origin`.
    void fill(const Polygon& outline, glm::dvec2 origin, float value);

    SampleGrid grid;  ///< of the cells' centres
    std::vector<float> values;
};

}  // namespace hw
