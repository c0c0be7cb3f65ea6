#pragma once

#include <filesystem>

#include "command_line.hpp"
#include "pilotage/voyage.hpp"

namespace hw {

struct Scene;

/// What the flags say of ships.
struct ShipOptions {
    Voyage voyage;  ///< as it was typed
    std::filesystem::path routeFile;
    std::string nmea;
    double listenSeconds = 5;

    /// With the vessel's id, and the route in the scene's coordinates. Throws InputError.
    Voyage within(const Scene& scene) const;
};

// `options` must outlive the command.

/// The limits of safe water.
void addLimitOptions(Command& command, ShipOptions& options);
void addRouteOptions(Command& command, ShipOptions& options);
/// Both of those, and what concerns a picture.
void addShipOptions(Command& command, ShipOptions& options);

}  // namespace hw
