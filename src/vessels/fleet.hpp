#pragma once

#include <cmath>
#include <optional>
#include <string>
#include <vector>

#include "core/geometry.hpp"

namespace hw {

inline constexpr double metresPerSecondInAKnot = 1852.0 / 3600;

/// Where a vessel was at a moment. Angles are radians clockwise from north, and NaN is not known.
struct Fix {
    double time = 0;
    glm::dvec2 position;
    double heading = NAN;
    double course = NAN;
    double speed = NAN;  ///< m/s over the ground
};

struct Vessel {
    enum class Kind : std::uint8_t { Boat, Tug, Passenger, Cargo, Tanker };
    /// In metres. Zero is not known.
    struct Hull {
        float length = 0, beam = 0, draught = 0;
        glm::vec2 middle;  ///< from the antenna: to starboard, and forward
    };

    std::string id;
    std::string name;  ///< may be empty
    Kind kind = Kind::Boat;
    Hull hull;
    std::vector<Fix> fixes;  ///< in order of time

    /// From the type of ship in AIS, as a number or in words.
    static Kind kindOf(const std::string& type);

    const std::string& title() const { return name.empty() ? id : name; }
    /// With a usual length and beam for its kind where they are not known.
    Hull drawnHull() const;
    /// With the middle of the hull for its position, and every figure known. Nothing before the first fix, or more than
    /// three minutes into a gap.
    std::optional<Fix> at(double time, double longestGapS) const;
};

/// What was left out of tracks, and why.
struct TrackFaults {
    std::size_t checksums = 0;
    std::size_t jumps = 0;
    std::size_t repeats = 0;
    std::size_t unplaced = 0;  ///< with no position, or no time
    std::size_t gaps = 0;      ///< that are not bridged
};

/// Vessels in a scene's coordinates, with its north and its time.
struct Fleet {
    static constexpr double usualGapS = 600;
    static constexpr std::size_t mostVessels = 100'000, mostFixes = 20'000'000;

    std::vector<Vessel> vessels;
    double longestGapS = usualGapS;
    std::optional<double> now;  ///< set for a live feed, which is shown at this time whatever the flood's is
    TrackFaults faults;
};

/// A vessel at one moment. It points into its fleet.
struct Underway {
    const Vessel* vessel = nullptr;
    const Fleet* fleet = nullptr;
    Fix fix;

    glm::dvec2 ahead() const { return {std::sin(fix.heading), std::cos(fix.heading)}; }
};

/// Either fleet may be null.
std::vector<Underway> vesselsAt(const Fleet* recorded, const Fleet* live, double time);

/// Sorts fixes that are in longitude and latitude, and leaves out repeats and jumps that no vessel could make.
void cleanTrack(std::vector<Fix>& fixes, TrackFaults& faults);

/// Whether a vessel could get from one to the other, in longitude and latitude.
bool isWithinReach(const Fix& from, const Fix& to);

}  // namespace hw
