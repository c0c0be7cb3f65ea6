#include "core/time.hpp"

#include <date/tz.h>
#include <fmt/core.h>

#include <algorithm>
#include <chrono>
#include <cmath>

#include "core/text.hpp"

namespace hw {
namespace {

/// Takes the pieces of a date from the front of a text.
class DateText {
public:
    explicit DateText(std::string_view text) : text_(text) {}

    bool done() const { return text_.empty(); }
    bool take(std::string_view word) {
        if (!text_.starts_with(word)) return false;
        text_.remove_prefix(word.size());
        return true;
    }
    /// Up to `most` digits; -1 if there are fewer than `least`.
    int digits(int least, int most) {
        int value = 0;
        int count = 0;
        for (; count < most && atDigit(); ++count, text_.remove_prefix(1)) value = value * 10 + (text_[0] - '0');
        return count >= least ? value : -1;
    }
    double fraction() {
        double value = 0;
        for (double place = 0.1; atDigit(); place /= 10) value += digits(1, 1) * place;
        return value;
    }
    bool atDigit() const { return !done() && text_[0] >= '0' && text_[0] <= '9'; }
    void skipSpaces() { text_ = trimmed(text_); }

private:
    std::string_view text_;
};

std::optional<double> takeDay(DateText& text) {
    const int year = text.digits(4, 4);
    const bool dashed = text.take("-");
    const int month = text.digits(dashed ? 1 : 2, 2);
    if (dashed && !text.take("-")) return std::nullopt;
    const int day = text.digits(dashed ? 1 : 2, 2);
    if (year < 0 || month < 0 || day < 0) return std::nullopt;
    const date::year_month_day date = date::year(year) / month / day;
    if (!date.ok()) return std::nullopt;
    return date::sys_days(date).time_since_epoch().count() * 86400.0;
}

std::optional<double> takeClock(DateText& text) {
    const int hours = text.digits(1, 2);
    const int minutes = text.take(":") || text.atDigit() ? text.digits(1, 2) : 0;
    double seconds = text.take(":") || text.atDigit() ? text.digits(1, 2) : 0;
    if (hours < 0 || minutes < 0 || seconds < 0 || minutes > 59 || seconds > 60) return std::nullopt;
    if (text.take(".") || text.take(",")) seconds += text.fraction();
    const double clock = hours * 3600.0 + minutes * 60.0 + seconds;
    return clock <= 86400 ? std::optional(clock) : std::nullopt;
}

/// Seconds ahead of UTC.
std::optional<double> takeZone(DateText& text) {
    if (text.take("z") || text.take("utc") || text.take("gmt")) text.skipSpaces();
    if (text.done()) return 0;
    const bool behind = text.take("-");
    if (!behind && !text.take("+")) return std::nullopt;
    const std::optional<double> offset = takeClock(text);
    if (!offset || *offset > 14 * 3600) return std::nullopt;
    return behind ? -*offset : *offset;
}

/// Within the years 1 to 9999, which the calendar's integers can hold.
date::sys_time<std::chrono::milliseconds> toTimePoint(double instant) {
    const double clamped = std::clamp(instant, -62135596800.0, 253402300799.0);
    return date::sys_time<std::chrono::milliseconds>(std::chrono::milliseconds(std::llround(clamped * 1000)));
}

}  // namespace

std::optional<double> parseIsoTime(std::string_view text) {
    const std::string lowered = lowercase(trimmed(text));
    DateText rest(lowered);
    const std::optional<double> day = takeDay(rest);
    rest.skipSpaces();
    const std::optional<double> clock = rest.take("t") || rest.atDigit() ? takeClock(rest) : 0;
    rest.skipSpaces();
    const std::optional<double> zone = takeZone(rest);
    if (!day || !clock || !zone || !rest.done()) return std::nullopt;
    return *day + *clock - *zone;
}

std::string formatIsoTime(double instant) {
    const auto point = toTimePoint(instant);
    const auto whole = date::floor<std::chrono::seconds>(point);
    return point == whole ? date::format("%FT%TZ", whole) : date::format("%FT%TZ", point);
}

bool isTimeZone(const std::string& zone) {
    try {
        return date::locate_zone(zone) != nullptr;
    } catch (const std::runtime_error&) {
        return false;
    }
}

LocalTime localTime(double instant, const std::string& zone) {
    auto point = date::floor<std::chrono::seconds>(toTimePoint(instant));
    std::string abbreviation = "UTC";
    if (!zone.empty()) {
        const date::sys_info rule = date::locate_zone(zone)->get_info(point);
        point += rule.offset;
        abbreviation = rule.abbrev;
    }
    const auto day = static_cast<unsigned>(date::year_month_day(date::floor<date::days>(point)).day());
    return {fmt::format("{} {} {}", date::format("%a", point), day, date::format("%b %Y", point)),
            date::format("%H:%M", point), abbreviation};
}

std::string formatElapsed(double seconds) {
    const long long whole = std::llround(std::min(std::abs(seconds), 1e15));
    const char* sign = seconds < 0 && whole > 0 ? "-" : "";
    if (whole >= 86400)
        return fmt::format("{}{} d {:02}:{:02}", sign, whole / 86400, whole / 3600 % 24, whole / 60 % 60);
    return fmt::format("{}{:02}:{:02}:{:02}", sign, whole / 3600, whole / 60 % 60, whole % 60);
}

}  // namespace hw
