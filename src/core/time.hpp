#pragma once

#include <optional>
#include <string>
#include <string_view>

namespace hw {

/// An instant is a double: seconds since 1970-01-01T00:00:00Z.

/// Reads ISO 8601, with "T" or a space, optional seconds and an optional zone. With no zone it is UTC.
std::optional<double> parseIsoTime(std::string_view text);

/// "2012-10-30T01:30:00Z", with milliseconds if there are any.
std::string formatIsoTime(double instant);

/// Whether `zone` is an IANA name that this machine knows, such as "America/New_York".
bool isTimeZone(const std::string& zone);

struct LocalTime {
    std::string date;   ///< "Mon 29 Oct 2012"
    std::string clock;  ///< "21:30"
    std::string zone;   ///< "EDT"
};

/// The wall clock in `zone`, or in UTC if that is empty.
LocalTime localTime(double instant, const std::string& zone);

/// "2 d 03:20" or "03:20:15", for runs that have no date.
std::string formatElapsed(double seconds);

}  // namespace hw
