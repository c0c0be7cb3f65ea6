#pragma once

#include "core/time_shift.hpp"
#include "formats/flood_format.hpp"
#include "vessels/logbook.hpp"

namespace hw {

/// Files of tracks, and what the user says of them.
struct TrackSource {
    std::vector<std::filesystem::path> files;  ///< or folders
    Crs crs;                                   ///< of a table's x and y, if they are not degrees
    std::map<std::string, std::string> fields;
    std::optional<DateOrder> dateOrder;
    TimeShift shift;
    double longestGapS = Fleet::usualGapS;
    Vessel::Hull hull;  ///< for vessels that do not state theirs
    std::string key;    ///< such as "vessels[0]"; empty if the scene file does not name them
};

/// Reads AIS tables, GPX and NMEA logs, and cleans each track. Throws InputError.
Logbook readTracks(const TrackSource& source, const DiskCache& cache, Reporter& reporter);

/// Whether it is such a file, or a folder with one. Never throws.
bool holdsTracks(const std::filesystem::path& path);

/// The keys of a track table's "fields".
std::vector<std::string> trackRoles();

}  // namespace hw
