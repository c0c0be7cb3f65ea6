#pragma once

#include "flood/flood.hpp"
#include "pilotage/voyage.hpp"

namespace hw {

/// The strongest first. A vortex is a circle of open water round which the flow, less its mean, runs one way at every
/// point, at 0.3 m/s or more. A shear or a bend has vorticity too, but no such circle.
std::vector<Vortex> findVortices(const FloodMoment& water);

}  // namespace hw
