#include "formats/model_time.hpp"

#include <fmt/core.h>

#include <algorithm>
#include <map>

#include "core/text.hpp"
#include "core/time.hpp"

namespace hw {

std::optional<double> parseModelDate(std::string_view text) {
    std::string date(trimmed(text.substr(0, text.find('!'))));
    const std::size_t dayEnd = std::min(date.find_first_of(" T_"), date.size());
    if (dayEnd < date.size() && date[dayEnd] == '_') date[dayEnd] = ' ';
    std::replace(date.begin(), date.begin() + static_cast<std::ptrdiff_t>(dayEnd), '/', '-');
    const auto parts = split(std::string_view(date).substr(0, dayEnd), '-');
    if (parts.size() != 3 || parts[0].size() > 2 || parts[2].size() != 4) return parseIsoTime(date);

    const auto with = [&](std::string_view month, std::string_view day) {
        return parseIsoTime(fmt::format("{}-{}-{}{}", parts[2], month, day, date.substr(dayEnd)));
    };
    const std::optional<double> monthFirst = with(parts[0], parts[1]);
    const std::optional<double> dayFirst = with(parts[1], parts[0]);
    if (monthFirst && dayFirst && *monthFirst != *dayFirst) return std::nullopt;
    return monthFirst ? monthFirst : dayFirst;
}

std::optional<TimeUnits> parseTimeUnits(std::string_view text) {
    const std::string lowered = lowercase(text);
    const std::size_t since = lowered.find("since");
    std::string_view unit = trimmed(std::string_view(lowered).substr(0, since));
    if (unit == "ms") unit = "millisecond";
    if (unit.ends_with('s')) unit.remove_suffix(1);
    const std::map<std::string_view, double> seconds{
        {"", 1},     {"sec", 1},   {"second", 1},  {"millisecond", 0.001}, {"min", 60},   {"minute", 60},
        {"h", 3600}, {"hr", 3600}, {"hour", 3600}, {"d", 86400},           {"day", 86400}};
    const auto found = seconds.find(unit);
    if (found == seconds.end()) return std::nullopt;
    return TimeUnits{found->second, since == std::string::npos ? std::nullopt : parseModelDate(text.substr(since + 5))};
}

std::vector<std::size_t> recordsInTimeOrder(std::span<const double> times) {
    std::vector<std::size_t> sorted(times.size());
    for (std::size_t i = 0; i < sorted.size(); ++i) sorted[i] = i;
    std::ranges::stable_sort(sorted, {}, [&](std::size_t record) { return times[record]; });
    std::vector<std::size_t> kept;
    for (const std::size_t record : sorted) {
        if (kept.empty() || times[record] - times[kept.back()] >= sameTimeS) {
            kept.push_back(record);
        } else {
            kept.back() = std::max(kept.back(), record);
        }
    }
    return kept;
}

}  // namespace hw
