#pragma once

#include "core/disk_cache.hpp"
#include "core/geometry.hpp"
#include "json/json_file.hpp"

namespace hw {

struct Scene;

/// A quantity that is linear between its times, in SI units. With no times, it has one value for ever.
struct TimeSeries {
    enum class Kind : std::uint8_t { Level, Discharge, Rain };

    std::vector<double> times;  ///< never falling; two that are equal make a jump
    std::vector<double> values{0};
    bool isDated = false;    ///< the times are instants, and not seconds from the simulation's start
    bool holdsEnds = false;  ///< beyond its times it keeps their values, and is not zero

    /// From a number, a list of pairs, a file's name, or an object with "file". Throws InputError.
    static TimeSeries read(const JsonValue& value, Kind kind, const Scene& scene, const DiskCache& cache);

    /// At both ends of a span that has none of its times inside.
    glm::dvec2 over(double from, double to) const;
    /// The first of its times after that, or infinity.
    double nextTime(double after) const;
};

}  // namespace hw
