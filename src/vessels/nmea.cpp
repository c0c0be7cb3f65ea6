#include "vessels/nmea.hpp"

#include <fmt/core.h>

#include <algorithm>
#include <charconv>
#include <glm/trigonometric.hpp>
#include <utility>

#include "core/text.hpp"
#include "core/time.hpp"
#include "core/typed_date.hpp"
#include "vessels/ais.hpp"

namespace hw {
namespace {

constexpr double day = 86400;
constexpr auto nowhere = std::string_view::npos;

double numberIn(std::string_view field) {
    return parseNumber(field).value_or(NAN);
}

/// From degrees and minutes run together.
double angleIn(std::string_view field, std::string_view side) {
    const double number = numberIn(field), degrees = std::floor(number / 100);
    return (degrees + (number - 100 * degrees) / 60) * (side == "S" || side == "W" ? -1 : 1);
}

/// What lies between the first character and the star, if its checksum is right.
std::optional<std::string_view> bodyOf(std::string_view sentence) {
    const std::size_t star = sentence.find('*');
    // A talker may leave it out, but not of AIS.
    if (star == nowhere) return sentence[0] == '$' ? std::optional(sentence.substr(1)) : std::nullopt;
    const std::string_view body = sentence.substr(1, star - 1), digits = sentence.substr(star + 1, 2);
    unsigned stated = 256;
    std::from_chars(digits.data(), digits.data() + digits.size(), stated, 16);
    for (const char letter : body) stated ^= static_cast<unsigned char>(letter);
    return stated == 0 ? std::optional(body) : std::nullopt;
}

/// Seconds or milliseconds since 1970.
std::optional<double> unixTime(std::string_view text) {
    const double number = numberIn(text), seconds = number > 1e11 ? number / 1000 : number;
    return seconds > 6e8 && seconds < 5e9 ? std::optional(seconds) : std::nullopt;
}

}  // namespace

bool NmeaReader::recognises(std::string_view head) {
    return std::ranges::count_if(
               split(head.substr(0, 4096), head.find('\n') == nowhere ? '\r' : '\n'), [](std::string_view line) {
                   const std::size_t start = line.find_first_of("$!");
                   return start != nowhere && line.find('*', start) != nowhere && bodyOf(line.substr(start));
               }) > 0;
}

void NmeaReader::readPrefix(std::string_view prefix) {
    std::optional<double> time;
    if (const std::size_t tag = prefix.find("c:"); tag != nowhere && prefix.find('\\') < tag) {
        time = unixTime(prefix.substr(tag + 2, prefix.find_first_of(",*", tag) - tag - 2));
    } else if (const std::size_t first = prefix.find_first_of("0123456789"); first != nowhere) {
        prefix = prefix.substr(first, prefix.find_last_of("0123456789") + 1 - first);
        time = unixTime(prefix);
        if (!time && prefix.size() > 12) time = TypedDate(prefix).instant();
    }
    if (!time) return;
    clock_ = time;
    hasDate_ = hasLineTime_ = hasOwnClock_ = true;
}

void NmeaReader::take(std::string_view line, std::optional<double> arrived) {
    line = trimmed(line);
    const std::size_t start = line.find_first_of("$!");
    if (start == nowhere) return;
    const auto body = bodyOf(line.substr(start));
    if (!body) {
        ++log_.faults.checksums;
        return;
    }
    hasLineTime_ = isLive_ = arrived.has_value();
    if (arrived) {
        clock_ = arrived;
        hasDate_ = true;
    } else {
        readPrefix(line.substr(0, start));
        // Some receivers put the time after the checksum.
        if (const std::size_t star = line.find('*', start); star != nowhere && line.find(',', star) != nowhere)
            readPrefix(line.substr(line.rfind(',') + 1));
    }
    Fields fields = split(*body, ',');
    if (fields[0].size() != 5) return;
    fields.resize(std::max<std::size_t>(fields.size(), 12));
    fields[0].remove_prefix(2);
    if (fields[0] == "VDM" || fields[0] == "VDO") return takeAis(fields);
    takeOwn(fields);
}

void NmeaReader::setClock(std::string_view timeOfDay, std::optional<double> date) {
    const double number = numberIn(timeOfDay);
    if (hasLineTime_ || !(number >= 0 && number < 240000)) return;
    const double seconds =
        3600 * std::floor(number / 10000) + 60 * std::fmod(std::floor(number / 100), 100) + std::fmod(number, 100);
    const double last = clock_.value_or(seconds);
    // With no date, it is the day that puts it nearest to the last time.
    clock_ = date ? *date + seconds : last + std::remainder(seconds - last, day);
    hasOwnClock_ = true;
    if (!date || std::exchange(hasDate_, true)) return;
    for (Early& each : early_) each.fix.time += day * std::round((*clock_ - last) / day);
}

void NmeaReader::takeOwn(const Fields& fields) {
    const std::string_view kind = fields[0];
    const auto positionAt = [&](std::size_t i) {
        return glm::dvec2(angleIn(fields[i + 2], fields[i + 3]), angleIn(fields[i], fields[i + 1]));
    };
    const auto addOwn = [&](const Fix& fix) {
        // The same second comes in several sentences, of which one has the course.
        Vessel& own = log_.vessel(std::string(ownShip));
        if (!own.fixes.empty() && std::abs(own.fixes.back().time - clock_.value_or(NAN)) < 0.5) {
            if (std::isnan(fix.speed)) return;
            own.fixes.pop_back();
        }
        add(own.id, fix, 60);
    };
    if (kind == "HDT") heading_ = glm::radians(numberIn(fields[1]));
    if (kind == "HDG") {
        const auto east = [&](std::size_t i) {
            return parseNumber(fields[i]).value_or(0) * (fields[i + 1] == "W" ? -1 : 1);
        };
        heading_ = glm::radians(numberIn(fields[1]) + east(2) + east(4));
    }
    if (kind == "ZDA") {
        setClock(fields[1], parseIsoTime(fmt::format("{}{}-{}-{}T00:00Z", fields[4].size() == 2 ? "20" : "", fields[4],
                                                     fields[3], fields[2])));
    }
    if (kind == "RMC" && fields[2] == "A") {
        const std::string_view date = fields[9].size() == 6 ? fields[9] : "------";
        setClock(fields[1], parseIsoTime(fmt::format("{}{}-{}-{}T00:00Z", date[4] >= '8' ? 19 : 20, date.substr(4),
                                                     date.substr(2, 2), date.substr(0, 2))));
        addOwn({NAN, positionAt(3), heading_, glm::radians(numberIn(fields[8])),
                numberIn(fields[7]) * metresPerSecondInAKnot});
    }
    if ((kind == "GGA" && numberIn(fields[6]) > 0) || (kind == "GLL" && fields[6] == "A")) {
        setClock(fields[kind == "GGA" ? 1 : 5], std::nullopt);
        addOwn({NAN, positionAt(kind == "GGA" ? 2 : 1), heading_});
    }
}

void NmeaReader::takeAis(const Fields& fields) {
    constexpr std::size_t mostPending = 100, longestPayload = 400;
    const double count = numberIn(fields[1]), number = numberIn(fields[2]);
    std::string payload(fields[5]);
    if (count > 1) {
        if (pieces_.size() > mostPending) pieces_.clear();
        auto& [taken, text] = pieces_[fmt::format("{:.2},{:.2}", fields[3], fields[4])];
        if (number == 1) text.clear();
        taken = number == 1 ? 1 : number == static_cast<double>(taken + 1) && taken > 0 ? taken + 1 : 0;
        if (taken == 0 || text.size() > longestPayload) return;
        payload = text += payload;
        if (number < count) return;
        taken = 0;
    }
    const AisMessage message(payload);
    if (message.instant && !hasOwnClock_ && !isLive_) {
        clock_ = message.instant;
        hasDate_ = true;
    }
    const std::string id = fields[0] == "VDO" ? std::string(ownShip) : message.mmsi;
    if (message.describes()) message.describe(log_.vessel(id));
    if (message.fix) add(id, *message.fix, isLive_ ? 60 : message.second);
}

void NmeaReader::add(const std::string& id, Fix fix, int second) {
    if (std::isnan(fix.time)) fix.time = clock_.value_or(NAN);
    if (!hasDate_) {
        if (early_.size() < Fleet::mostFixes) early_.push_back({id, fix, second});
        return;
    }
    firstHeard_ = std::fmin(firstHeard_, fix.time);
    // A report has only the second of its minute, and is heard a little after it.
    const double late = std::fmod(fix.time - second + 5, 60) - 5;
    if (second < 60 && (late < 30 || !hasOwnClock_)) fix.time -= hasOwnClock_ ? late : std::remainder(late, 60);
    log_.add(id, fix);
}

void NmeaReader::finish() {
    double first = firstHeard_;
    for (const Early& each : early_) first = std::fmin(first, each.fix.time);
    if (!std::exchange(hasDate_, true) && !early_.empty()) log_.isDated = false;
    clock_ = std::isinf(first) ? clock_ : first;
    for (const Early& each : std::exchange(early_, {})) add(each.id, each.fix, each.second);
}

}  // namespace hw
