#include "river/readings.hpp"

#include <algorithm>

namespace hw {
namespace {

AlongReach::Values blend(const AlongReach::Values& from, const AlongReach::Values& to, double share) {
    AlongReach::Values values(from.size());
    for (std::size_t i = 0; i < values.size(); ++i) values[i] = glm::mix(from[i], to[i], share);
    return values;
}

/// Toward an end that has no measurement, the flow falls to nothing.
AlongReach::Values acrossColumns(const RiverSection& section, const Polyline& line,
                                 std::span<const RiverSection::Velocity> measured, std::size_t columns) {
    const glm::dvec2 ahead = section.normal(), span = section.span();
    std::vector<std::pair<double, glm::vec2>> known;
    for (const RiverSection::Velocity& each : measured) {
        const bool isSpeed = std::isnan(each.value.y);
        known.emplace_back(glm::dot(each.at - section.points[0], span) / glm::dot(span, span),
                           isSpeed ? glm::vec2(each.value.x, 0)
                                   : glm::vec2(glm::dot(glm::dvec2(each.value), ahead), wedge(ahead, each.value)));
    }
    std::ranges::stable_sort(known, {}, &std::pair<double, glm::vec2>::first);
    if (known.front().first > 1e-4) known.insert(known.begin(), {0, {0, 0}});
    if (known.back().first < 1 - 1e-4) known.emplace_back(1, glm::vec2(0));
    std::vector<double> shares(known.size());
    std::ranges::transform(known, shares.begin(), &std::pair<double, glm::vec2>::first);
    AlongReach::Values values;
    for (std::size_t column = 0; column < columns; ++column) {
        const glm::dvec2 point =
            line.at(line.length() * static_cast<double>(column) / static_cast<double>(columns - 1));
        const Between at(shares, glm::dot(point - section.points[0], span) / glm::dot(span, span));
        const glm::vec2 value = glm::mix(known[at.before].second, known[at.after].second, at.share);
        values.insert(values.end(), {value.x, value.y});
    }
    return values;
}

}  // namespace

void AlongReach::add(double along, double time, Values values) {
    if (places_.empty() || places_.back() != along) {
        places_.push_back(along);
        histories_.emplace_back();
    }
    History& history = histories_.back();
    const auto index = std::ranges::lower_bound(history.times, time) - history.times.begin();
    if (index == std::ssize(history.times) || history.times[index] != time) {
        history.times.insert(history.times.begin() + index, time);
        history.values.emplace(history.values.begin() + index);
    }
    history.values[index] = std::move(values);
}

std::vector<AlongReach::Values> AlongReach::at(std::span<const Channel::Row> rows, double time) const {
    std::vector<Values> now, all;
    for (const History& history : histories_) {
        const Between when(history.times, time);
        now.push_back(blend(history.values[when.before], history.values[when.after], when.share));
    }
    for (const Channel::Row& row : rows) {
        const Between where(places_, row.along);
        all.push_back(blend(now[where.before], now[where.after], where.share));
    }
    return all;
}

std::vector<double> AlongReach::highest(std::span<const Channel::Row> rows) const {
    std::vector<double> peaks, all(rows.size(), NAN);
    peaks.reserve(histories_.size());
    for (const History& history : histories_) peaks.push_back(std::ranges::max(history.values).front());
    for (std::size_t i = 0; i < rows.size() && !empty(); ++i) all[i] = Between(places_, rows[i].along).mix(peaks);
    return all;
}

ReachReadings::ReachReadings(const RiverReach& reach, const Channel& channel) {
    for (std::size_t i = 0; i < reach.sections.size(); ++i) {
        const RiverSection& section = reach.sections[i];
        const Channel::Row& row = channel.rows[channel.rowOfSection[i]];
        const Polyline line(section.points);
        for (const RiverSection::Reading& reading : section.readings) {
            if (!std::isnan(reading.level)) levels.add(row.along, reading.time, {reading.level});
            if (!std::isnan(reading.discharge)) discharges.add(row.along, reading.time, {reading.discharge});
            if (!reading.velocities.empty())
                velocities.add(row.along, reading.time,
                               acrossColumns(section, line, reading.velocities, row.points.size()));
        }
    }
}

}  // namespace hw
