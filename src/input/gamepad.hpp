#pragma once

#include <map>

#include "core/reporter.hpp"
#include "input/input_source.hpp"

namespace hw {

/// How far each control that is not at rest is pushed, up to 1, on whichever pad pushes it furthest. A stick's dead
/// zone is round, and its response starts from nothing at that zone's edge and is gentle near it.
std::map<std::string, double> padStrengths(const std::vector<Pad>& pads, double deadZone);

/// Why a joystick does nothing, and what to do about it.
std::string unmappedAdvice(const Pad& pad);

/// The joysticks that are plugged in. GLFW must be running.
std::vector<Pad> pollPads();

/// Gives GLFW, which must be running, the mappings in the configuration folder's gamecontrollerdb.txt and in
/// $SDL_GAMECONTROLLERCONFIG. A fault in them is a warning.
void loadPadMappings(Reporter& reporter);

}  // namespace hw
