#pragma once

#include "flow/rings.hpp"
#include "state/frame_state.hpp"

namespace hw {

/// A contour's way across one cell.
struct ContourPiece {
    glm::dvec3 from;
    glm::dvec3 to;
    std::int64_t number = 0;  ///< its value, in intervals
    float room = 1;           ///< falls to zero where lines crowd, for those that are next to be dropped
    int level = 0;            ///< of its ring
    bool isLabelled = false;
};

/// Marching squares over a grid. A value on a contour counts as above it, so no line breaks there. A cell with a NaN
/// has none. Where lines would crowd, only every fifth is kept, or tenth, fiftieth and so on. `heights` give the
/// points' z.
std::vector<ContourPiece> contoursOn(const SampleGrid& grid, std::span<const float> values,
                                     std::span<const float> heights, double interval);

/// In each ring, with a label here and there. Depth and speed have no contour at zero.
std::vector<ContourPiece> traceContours(const RingWater& water, Quantity quantity, double interval);

}  // namespace hw
