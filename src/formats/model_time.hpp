#pragma once

#include <optional>
#include <span>
#include <string_view>
#include <vector>

namespace hw {

/// A date as modellers type one: ISO 8601, with slashes, as bare digits, or with the year last when day and month
/// cannot be confused. A comment after "!" is dropped.
std::optional<double> parseModelDate(std::string_view text);

struct TimeUnits {
    double secondsPerUnit = 1;
    std::optional<double> epoch;
};

/// From such as "hours since 2012-10-29 12:00". Nothing if the unit is unknown; no text at all means seconds.
std::optional<TimeUnits> parseTimeUnits(std::string_view text);

/// The records to use, in order of time. Where a restart has written a time again, the later record wins.
std::vector<std::size_t> recordsInTimeOrder(std::span<const double> times);

/// Times closer than this, in seconds, are the same time.
inline constexpr double sameTimeS = 1e-3;

}  // namespace hw
