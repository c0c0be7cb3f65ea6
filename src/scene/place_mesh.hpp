#pragma once

#include "flood/flood.hpp"
#include "scene/choose_crs.hpp"

namespace hw {

/// Takes a mesh from its file's coordinates to the scene's. On an equirectangular map, a triangle across the map's edge
/// appears at both edges, with copies of its nodes. In any other system, triangles that have no sound image are left
/// out, so there may be none. Velocities are turned most accurately within `focus`, unless that is empty.
PlacedMesh placeMesh(Mesh mesh, const CrsChoice& crs, const Box2& focus);

/// The whole of the equirectangular map about `centre`.
Box2 wholeMap(glm::dvec2 centre);

}  // namespace hw
