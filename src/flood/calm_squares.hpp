#pragma once

#include "flood/flood_step.hpp"

namespace hw {

/// How far the drawn surface may stray from the model.
struct SurfaceTolerance {
    double levelM = 0;
    /// Squares smaller than this may merge whatever their flow directions.
    double blindToFlowBelowM = 0;
};

/// The level-of-detail rule. Returns the largest squares within `cell`, in order, whose nodes may be drawn as their
/// mean.
///
/// At both steps, such a square and its eight neighbours are wet throughout, away from the mesh's outline, and within
/// the tolerance of one plane; and its own flow directions lie within 15 degrees of one another. A triangle between
/// merged squares lies within the neighbourhood of the largest of them, so it is as close to the model as that plane
/// is, and covers no dry ground.
std::vector<std::uint32_t> findCalmSquares(const IndexedMesh& mesh, const FloodStep& before, const FloodStep& after,
                                           std::uint32_t cell, const SurfaceTolerance& tolerance);

}  // namespace hw
