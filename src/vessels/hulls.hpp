#pragma once

#include "city/model.hpp"
#include "vessels/fleet.hpp"

namespace hw {

/// To the vessel's size, with the middle of its waterline at the origin.
Model modelOf(const Vessel& vessel);

/// Where its pilot's eyes are, just before the windows: to starboard, forward and up from that origin.
glm::dvec3 bridgeOf(const Vessel& vessel);

}  // namespace hw
