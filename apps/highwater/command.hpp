#pragma once

#include "command_line.hpp"

namespace hw {

/// Each is in a file of its name, and is listed in main.cpp. info.cpp is a short example.
Command viewCommand();
Command launchCommand();
Command renderCommand();
Command infoCommand();
Command probeCommand();
Command planCommand();
Command reportCommand();
Command exportCommand();
Command simulateCommand();
Command vesselsCommand();
Command routeCommand();
Command layoutCommand();
Command markerCommand();
Command benchCommand();
Command doctorCommand();
Command cacheCommand();

}  // namespace hw
