#include "vessels/fleet.hpp"

#include <algorithm>
#include <array>
#include <glm/trigonometric.hpp>
#include <numbers>

#include "core/text.hpp"
#include "formats/run/names.hpp"

namespace hw {
namespace {

/// A vessel at anchor reports this seldom.
constexpr double heldSeconds = 180;
/// Below this, a course is the noise of the position.
constexpr double leastWay = 0.25;

double mixAngles(double from, double to, double share) {
    if (std::isnan(from) || std::isnan(to)) return std::isnan(from) ? to : from;
    return from + std::remainder(to - from, 2 * std::numbers::pi) * share;
}

/// Its own heading; else its course, if it is moving; else the way that it last went, or next goes.
double facingAt(const std::vector<Fix>& fixes, std::size_t index) {
    constexpr std::size_t mostLooked = 40;
    constexpr double clearMoveM = 15;
    const Fix& own = fixes[index];
    if (!std::isnan(own.heading)) return own.heading;
    if (!std::isnan(own.course) && !(own.speed < leastWay)) return own.course;
    for (std::size_t reach = 1; reach < mostLooked; ++reach) {
        const glm::dvec2 way =
            fixes[std::min(index + reach, fixes.size() - 1)].position - fixes[std::max(index, reach) - reach].position;
        if (glm::length(way) > clearMoveM) return std::atan2(way.x, way.y);
    }
    return std::isnan(fixes[0].course) ? 0 : fixes[0].course;
}

}  // namespace

Vessel::Kind Vessel::kindOf(const std::string& type) {
    if (const auto number = parseNumber(type)) {
        if (*number >= 60 && *number < 90)
            return std::array{Kind::Passenger, Kind::Cargo, Kind::Tanker}.at(static_cast<int>(*number) / 10 - 6);
        return *number == 31 || *number == 32 || *number == 52 ? Kind::Tug : Kind::Boat;
    }
    const Words words(type);
    if (words.hasAny({"tug", "towing"})) return Kind::Tug;
    if (words.hasAny({"passenger", "ferry"})) return Kind::Passenger;
    return words.hasAny({"tanker"}) ? Kind::Tanker : words.hasAny({"cargo"}) ? Kind::Cargo : Kind::Boat;
}

Vessel::Hull Vessel::drawnHull() const {
    Hull drawn = hull;
    if (drawn.length == 0) drawn.length = std::array{12.0F, 25.0F, 40.0F, 100.0F, 100.0F}.at(static_cast<int>(kind));
    if (drawn.beam == 0) drawn.beam = 0.13F * drawn.length + std::min(2.5F, 0.2F * drawn.length);
    return drawn;
}

std::optional<Fix> Vessel::at(double time, double longestGapS) const {
    const auto next = static_cast<std::size_t>(std::ranges::upper_bound(fixes, time, {}, &Fix::time) - fixes.begin());
    if (next == 0) return std::nullopt;
    Fix now = fixes[next - 1];
    const bool bridged = next < fixes.size() && fixes[next].time - now.time <= longestGapS;
    if (!bridged && time - now.time > std::min(heldSeconds, longestGapS / 2)) return std::nullopt;
    // Where a track says nothing of them, speed and course are those of the leg that it is on, or has just ended.
    const std::size_t legEnd = bridged ? next : next - 1;
    glm::dvec2 made(0);
    if (legEnd > 0 && fixes[legEnd].time - fixes[legEnd - 1].time <= longestGapS)
        made = (fixes[legEnd].position - fixes[legEnd - 1].position) / (fixes[legEnd].time - fixes[legEnd - 1].time);
    now.heading = facingAt(fixes, next - 1);
    if (bridged) {
        const Fix& to = fixes[next];
        const double share = (time - now.time) / (to.time - now.time);
        now = {time, glm::mix(now.position, to.position, share), mixAngles(now.heading, facingAt(fixes, next), share),
               mixAngles(now.course, to.course, share), std::lerp(now.speed, to.speed, share)};
    }
    if (std::isnan(now.speed)) now.speed = glm::length(made);
    if (std::isnan(now.course)) now.course = glm::length(made) > leastWay ? std::atan2(made.x, made.y) : now.heading;
    const glm::dvec2 ahead(std::sin(now.heading), std::cos(now.heading));
    now.position += ahead * double{hull.middle.y} + glm::dvec2(ahead.y, -ahead.x) * double{hull.middle.x};
    return now;
}

std::vector<Underway> vesselsAt(const Fleet* recorded, const Fleet* live, double time) {
    std::vector<Underway> all;
    for (const Fleet* fleet : {recorded, live}) {
        for (std::size_t i = 0; fleet != nullptr && i < fleet->vessels.size(); ++i) {
            if (const auto fix = fleet->vessels[i].at(fleet->now.value_or(time), fleet->longestGapS))
                all.push_back({&fleet->vessels[i], fleet, *fix});
        }
    }
    return all;
}

bool isWithinReach(const Fix& from, const Fix& to) {
    // The fastest ferries make 50 knots. Times are often rounded, and positions wander.
    constexpr double fastest = 70 * metresPerSecondInAKnot, slackM = 300, metresPerDegree = 111'200;
    const glm::dvec2 degrees(
        std::remainder(to.position.x - from.position.x, 360) * std::cos(glm::radians(to.position.y)),
        to.position.y - from.position.y);
    return glm::length(degrees) * metresPerDegree <= fastest * std::abs(to.time - from.time) + slackM;
}

void cleanTrack(std::vector<Fix>& fixes, TrackFaults& faults) {
    std::ranges::stable_sort(fixes, {}, &Fix::time);
    // Each fix joins the longest of the latest chains that it could follow on from. So a bad first fix, or a run of bad
    // ones, does not condemn the rest.
    constexpr std::size_t mostChains = 8;
    std::vector<std::vector<Fix>> chains;
    std::size_t repeats = 0;
    for (const Fix& fix : fixes) {
        const auto chain =
            std::ranges::find_if(chains, [&](const auto& each) { return isWithinReach(each.back(), fix); });
        if (chain == chains.end()) {
            chains.resize(std::min(chains.size(), mostChains - 1));
            chains.push_back({fix});
        } else if (chain->back().time == fix.time) {
            ++repeats;
        } else {
            chain->push_back(fix);
            for (auto at = chain; at != chains.begin() && at->size() > (at - 1)->size(); --at)
                std::iter_swap(at, at - 1);
        }
    }
    if (chains.empty()) return;
    faults.repeats += repeats;
    faults.jumps += fixes.size() - repeats - chains[0].size();
    fixes = std::move(chains[0]);
}

}  // namespace hw
