#pragma once

#include <map>

#include "geo/crs.hpp"
#include "vessels/fleet.hpp"

namespace hw {

/// Tracks as they are read: in longitude and latitude, with true north, and with instants for times.
struct Logbook {
    /// Throws std::length_error past Fleet's limits.
    Vessel& vessel(const std::string& id);
    /// Counts one that has no place on Earth or no time, and leaves it out.
    void add(const std::string& id, const Fix& fix);

    std::map<std::string, Vessel> vessels;
    std::size_t fixes = 0;
    TrackFaults faults;
    bool isDated = true;  ///< if not, its times are seconds from some start
};

/// Moves a clean track into a scene's coordinates, and turns its angles to the scene's north.
void placeTrack(std::vector<Fix>& fixes, const Transform& fromLonLat);

}  // namespace hw
