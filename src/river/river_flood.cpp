#include "river/river_flood.hpp"

#include <fmt/core.h>

#include <algorithm>

namespace hw {
namespace {

using Row = Channel::Row;

/// Between the rows on either side.
glm::dvec2 flowWay(std::span<const Row> rows, std::size_t row, std::size_t column) {
    const glm::dvec2 way = rows[std::min(row + 1, rows.size() - 1)].points[column] -
                           rows[std::max<std::size_t>(row, 1) - 1].points[column];
    return way / std::max(glm::length(way), 1e-12);
}

/// By Manning's law with one roughness and one slope, speed goes with depth to the two thirds.
void spreadDischarge(std::span<const Row> rows, std::size_t index, double discharge, std::span<const float> levels,
                     std::span<glm::vec2> velocities) {
    const Row& row = rows[index];
    double conveyance = 0;
    for (std::size_t column = 0; column < levels.size(); ++column) {
        const double depth = levels[column] - row.bed[column];
        if (!(depth > 0)) continue;
        const glm::dvec2 way = flowWay(rows, index, column);
        const glm::dvec2 across =
            row.points[std::min(column + 1, levels.size() - 1)] - row.points[std::max<std::size_t>(column, 1) - 1];
        const double speed = std::cbrt(depth * depth);
        conveyance += speed * depth * std::abs(wedge(across, way)) / 2;
        velocities[column] = way * speed;
    }
    // A trickle in a section that is nearly dry would run at any speed.
    constexpr double fastest = 15;
    for (glm::vec2& velocity : velocities) {
        if (const double length = glm::length(velocity); length > 0)
            velocity *= std::clamp(discharge / std::max(conveyance, 1e-12), -fastest / length, fastest / length);
    }
}

/// Beyond the survey, the flow at its edge falls away with the depth.
void layMeasured(std::span<const Row> rows, std::size_t index, std::span<const float> measured,
                 std::span<const float> levels, std::span<glm::vec2> velocities) {
    const std::vector<float>& bed = rows[index].bed;
    const std::size_t margin = (levels.size() - measured.size() / 2) / 2;
    for (std::size_t column = 0; column < levels.size(); ++column) {
        const std::size_t inner = std::clamp(column, margin, levels.size() - margin - 1);
        const float depth = levels[column] - bed[column];
        if (!(depth > 0)) continue;
        const glm::dvec2 way = flowWay(rows, index, column);
        const double ahead = measured[2 * (inner - margin)], left = measured[2 * (inner - margin) + 1];
        velocities[column] = (way * ahead + leftOf(way) * left) * std::fmin(1.0, depth / (levels[column] - bed[inner]));
    }
}

}  // namespace

RiverFlood::RiverFlood(std::span<const RiverReach> reaches, FloodInfo info, const Ground& ground,
                       glm::dvec2 fileFromPlane, const Remark& remark)
    : info_(std::move(info)), fileFromPlane_(fileFromPlane), margin_(ground.heightAt ? bankColumns : 0) {
    std::vector<double> widths;
    std::size_t mostPoints = 0;
    double lengthInWidths = 0;
    for (const RiverReach& reach : reaches) {
        for (std::size_t i = 0; i < reach.sections.size(); ++i) {
            const RiverSection& section = reach.sections[i];
            widths.push_back(glm::length(section.span()));
            mostPoints = std::max(mostPoints, section.bed.size());
            if (i > 0)
                lengthInWidths += glm::distance(section.middle(), reach.sections[i - 1].middle()) / widths.back();
            for (const RiverSection::Reading& reading : section.readings) info_.times.push_back(reading.time);
        }
    }
    std::ranges::sort(widths);
    widthM_ = widths[widths.size() / 2];
    std::ranges::sort(info_.times);
    info_.times.erase(std::unique(info_.times.begin(), info_.times.end()), info_.times.end());
    if (info_.times.empty()) info_.times = {0};

    constexpr double usualRows = 4000;
    const int columns = static_cast<int>(std::clamp<std::size_t>(2 * mostPoints - 1, 65, 129));
    const double rowsPerWidth = std::min(5.0, usualRows / lengthInWidths);
    std::size_t open = 0, ends = 0;
    for (const RiverReach& reach : reaches) {
        Channel channel(reach, columns, rowsPerWidth);
        ReachReadings readings(reach, channel);
        if (ground.heightAt)
            open += extendToBanks(channel, readings.levels.highest(channel.rows), ground.heightAt, ground.spacing);
        ends += 2 * channel.rows.size();
        parts_.push_back({std::move(channel), std::move(readings)});
    }
    if (open > 0) {
        remark(
            fmt::format("along {:.0f}% of its banks the terrain does not rise to the highest level nearby, so the "
                        "water ends in an open edge there.",
                        std::ceil(100.0 * static_cast<double>(open) / static_cast<double>(ends))));
    }
    describe(reaches);
}

void RiverFlood::describe(std::span<const RiverReach> reaches) {
    std::size_t surveyed = 0, rows = 0;
    bool hasLevels = false, measured = false, estimated = false;
    for (std::size_t i = 0; i < parts_.size(); ++i) {
        const ReachReadings& readings = parts_[i].readings;
        surveyed += std::ranges::count_if(reaches[i].sections, &RiverSection::isSurveyed);
        rows += parts_[i].channel.rows.size();
        hasLevels = hasLevels || !readings.levels.empty();
        measured = measured || !readings.velocities.empty();
        estimated = estimated || (readings.velocities.empty() && !readings.discharges.empty());
    }
    info_.format = "river-sections";
    info_.hasVelocity = hasLevels && (measured || estimated);
    info_.taken.bed = fmt::format("{} surveyed sections, with {} more between them", surveyed, rows - surveyed);
    if (!hasLevels) {
        info_.label = "A surveyed bed, with no level";
        info_.taken.level.clear();
    }
    if (!info_.hasVelocity) return;
    info_.taken.velocity = estimated ? "estimated from the discharge, by conveyance" : "measured at the sections";
    if (estimated) info_.label += info_.label.empty() ? "Velocities estimated" : ", velocities estimated";
}

Mesh RiverFlood::meshOf(std::size_t leftOut) const {
    Mesh mesh;
    const auto add = [&](const Triangle& triangle) {
        const glm::dvec2 &a = mesh.nodes[triangle[0]], &b = mesh.nodes[triangle[1]], &c = mesh.nodes[triangle[2]];
        if (a != b && b != c && c != a) mesh.triangles.push_back(triangle);
    };
    for (const Part& part : parts_) {
        for (const Row& row : part.channel.rows) {
            const auto columns = static_cast<std::uint32_t>(row.points.size() - 2 * leftOut);
            for (std::uint32_t column = 0; column < columns; ++column) {
                const auto node = static_cast<std::uint32_t>(mesh.nodes.size());
                mesh.nodes.push_back(row.points[column + leftOut] * fileFromPlane_);
                mesh.bed.push_back(row.bed[column + leftOut]);
                if (column == 0 || &row == part.channel.rows.data()) continue;
                add({node - columns - 1, node - columns, node});
                add({node - columns - 1, node, node - 1});
            }
        }
    }
    return mesh;
}

std::vector<std::vector<glm::dvec2>> RiverFlood::thalwegs() const {
    std::vector<std::vector<glm::dvec2>> lines;
    for (const Part& part : parts_) {
        for (glm::dvec2& point : lines.emplace_back(part.channel.thalweg)) point *= fileFromPlane_;
    }
    return lines;
}

std::pair<std::size_t, std::size_t> RiverFlood::wetPart(const Row& row, float level) const {
    std::size_t first = margin_, end = row.bed.size() - margin_;
    while (first > 0 && row.bed[first] < level) --first;
    while (end < row.bed.size() && row.bed[end - 1] < level) ++end;
    return {first, end};
}

StepValues RiverFlood::valuesAt(std::size_t step, bool withVelocity) const {
    const double time = info_.times.at(step);
    StepValues values;
    for (const Part& part : parts_) {
        const std::vector<Row>& rows = part.channel.rows;
        const ReachReadings& readings = part.readings;
        const std::size_t start = values.level.size(), columns = rows[0].bed.size();
        values.level.resize(start + rows.size() * columns, NAN);
        if (withVelocity) values.velocity.resize(values.level.size());
        if (readings.levels.empty()) continue;
        const bool isMeasured = !readings.velocities.empty();
        const AlongReach& flow = isMeasured ? readings.velocities : readings.discharges;
        const auto levels = readings.levels.at(rows, time);
        const auto flows = withVelocity && !flow.empty() ? flow.at(rows, time) : std::vector<AlongReach::Values>();
        for (std::size_t index = 0; index < rows.size(); ++index) {
            const std::vector<float>& bed = rows[index].bed;
            const float level = levels[index][0];
            const std::span own = std::span(values.level).subspan(start + index * columns, columns);
            const auto [first, end] = wetPart(rows[index], level);
            // The level is known across the section, so the first point up a bank has it too, and the water runs all
            // the way to where it meets the ground.
            for (std::size_t column = first; column < end; ++column) {
                if (std::min({bed[std::max(column, first + 1) - 1], bed[column], bed[std::min(column + 1, end - 1)]}) <
                    level)
                    own[column] = level;
            }
            if (flows.empty()) continue;
            const std::span velocities = std::span(values.velocity).subspan(start + index * columns, columns);
            if (isMeasured) layMeasured(rows, index, flows[index], own, velocities);
            if (!isMeasured) spreadDischarge(rows, index, flows[index][0], own, velocities);
        }
    }
    return values;
}

}  // namespace hw
