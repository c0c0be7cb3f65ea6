#pragma once

#include "flood/calm_squares.hpp"
#include "flood/flood.hpp"

namespace hw {

/// A point of the water's surface, with its values at the two steps of a StepPair.
struct SurfaceVertex {
    /// How far waves may move a vertex: not at all along the shore, so that they never move the waterline.
    enum Freedom : std::uint16_t { Fixed = 0, UpAndDown = 0x8000, Free = 0xffff };
    static constexpr std::uint16_t wet = 0xffff;

    glm::ivec2 position;  ///< on IndexedMesh's integer grid, so that pieces which share it put it in the same place
    glm::vec2 level;
    std::array<std::uint32_t, 2> velocity{};  ///< along the scene's axes, as two halves each
    std::array<std::uint16_t, 2> wetness{};   ///< 0 to `wet`
    std::array<std::uint16_t, 2> freedom{};
};
static_assert(sizeof(SurfaceVertex) == 32);

/// The water over one square of the mesh's quadtree, between two steps.
struct SurfaceMesh {
    std::vector<SurfaceVertex> vertices;
    /// Triangles, wound either way: first the flat ones, then those curved by more than CURVED_NEAR_M, then those
    /// curved by more than CURVED_FAR_M (water_rules.h). The surface curves where unequal levels are carried toward a
    /// dry node.
    std::vector<std::uint32_t> indices;
    std::uint32_t firstCurvedNear = 0;
    std::uint32_t firstCurvedFar = 0;
    Box3 bounds;
    double longestEdge = 0;
};

/// The model's own triangles in `cell`, less those that are dry at both steps, with each calm square's nodes merged
/// into their mean. Nodes that other cells use are never merged, so pieces of any size and tolerance meet without
/// cracks.
SurfaceMesh buildSurface(const Flood& flood, const FloodStep& before, const FloodStep& after, std::uint32_t cell,
                         const SurfaceTolerance& tolerance);

}  // namespace hw
