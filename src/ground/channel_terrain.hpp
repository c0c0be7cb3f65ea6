#pragma once

#include <memory>

#include "flood/flood_source.hpp"
#include "ground/terrain.hpp"

namespace hw {

/// `terrain` with a surveyed channel in its place wherever that lies. A raster sees the water's surface, not the bed.
/// `identity` is as Traceable's, for the channel. Over it, the lattice is as fine as `spacing`, within reason.
std::shared_ptr<const Terrain> withChannel(std::shared_ptr<const Terrain> terrain, Mesh channel, double spacing,
                                           std::string identity);

}  // namespace hw
