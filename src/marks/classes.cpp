#include "marks/classes.hpp"

#include <fmt/core.h>

#include <algorithm>

#include "core/time.hpp"
#include "marks/transfer.hpp"
#include "state/captions.hpp"

namespace hw {
namespace {

constexpr std::uint8_t opacity = 232;

std::vector<Rgba> coloursOf(std::initializer_list<std::uint32_t> codes) {
    std::vector<Rgba> colours;
    for (const std::uint32_t rgb : codes)
        colours.push_back({static_cast<std::uint8_t>(rgb >> 16), static_cast<std::uint8_t>(rgb >> 8),
                           static_cast<std::uint8_t>(rgb), opacity});
    return colours;
}

std::vector<Rgba> spread(std::span<const Transfer::Stop> stops, std::size_t count) {
    std::vector<Rgba> colours(count);
    for (std::size_t i = 0; i < count; ++i)
        colours[i] = colourAt(stops, static_cast<double>(i) / static_cast<double>(count - 1));
    return colours;
}

std::string figure(double value) {
    return fmt::format("{}{:.6g}", value < -1e-9 ? "\u2212" : "", std::abs(value) < 1e-9 ? 0 : std::abs(value));
}

/// Edges that are given in the unit shown, scaled down for a small scene. The last class has no end.
void setLengths(Classes& classes, const Scene& scene, LengthUnit unit, std::span<const double> shown) {
    const double scale = usualDepthM(scene.bounds) < 4 ? roundedDown(usualDepthM(scene.bounds) / 4) : 1;
    for (const double edge : shown) {
        classes.edges.push_back(edge * scale / inUnit(1, unit));
        classes.labels.push_back(figure(edge * scale));
    }
    classes.labels.back().clear();
}

/// Every other edge is labelled, from `firstLabelled`.
void setEvenly(Classes& classes, double first, double interval, int firstLabelled,
               const std::function<std::string(double)>& label) {
    for (int edge = 0; edge <= bandCount; ++edge) {
        classes.edges.push_back(first + edge * interval);
        classes.labels.push_back(edge % 2 == firstLabelled ? label(classes.edges.back()) : "");
    }
}

/// The least of the intervals that a clock divides into that is `hours` or more.
double clockInterval(double hours) {
    for (const double minutes : {1, 2, 5, 10, 15, 30, 60, 120, 180, 240, 360, 720, 1440}) {
        if (minutes / 60 >= hours && hours > 1.0 / 120) return minutes / 60;
    }
    const double unit = hours > 1 ? 24 : 1.0 / 3600;
    return roundedDown(2.5 * std::max(hours, 1e-6) / unit) * unit;
}

/// Seconds, minutes or hours, whichever suits an interval.
std::pair<double, const char*> unitForHours(double interval) {
    if (interval >= 0.5) return {1, "hours"};
    return interval >= 1.0 / 60 ? std::pair(60.0, "minutes") : std::pair(3600.0, "seconds");
}

}  // namespace

const char* titleOf(Quantity quantity) {
    return std::array{"Depth", "Water level", "Speed"}.at(static_cast<std::size_t>(quantity));
}

std::string unitOf(Quantity quantity, LengthUnit unit) {
    return std::string(unitSymbol(unit)) + (quantity == Quantity::Speed ? "/s" : "");
}

Classes Classes::ofDepth(const Scene& scene, LengthUnit unit, bool isWarm) {
    Classes classes{.colours = isWarm ? spread(warmStops(), 6)
                                      : coloursOf({0xc4ecf4, 0x7fcbe8, 0x41a0dc, 0x2870c4, 0x24449c, 0x1c2464})};
    for (Rgba& colour : classes.colours) colour.a = opacity;
    setLengths(classes, scene, unit,
               unit == LengthUnit::Feet ? std::array<double, 7>{0, 1, 2, 3, 6, 9, 12}
                                        : std::array<double, 7>{0, 0.25, 0.5, 1, 2, 3, 4});
    return classes;
}

Classes Classes::ofDifference(const Scene& scene, LengthUnit unit) {
    Classes classes{.colours = coloursOf({0x0b6b66, 0x3aa99c, 0xa4dcd2, 0xf0f0ec, 0xf6c68a, 0xe07f38, 0xa23418})};
    setLengths(classes, scene, unit,
               unit == LengthUnit::Feet ? std::array<double, 8>{-3, -2, -0.5, -0.1, 0.1, 0.5, 2, 3}
                                        : std::array<double, 8>{-1, -0.5, -0.2, -0.02, 0.02, 0.2, 0.5, 1});
    classes.labels.front().clear();
    return classes;
}

Classes Classes::ofHazard(const Scene& scene) {
    return {"Hazard class, the worst of the run",
            {0.5, 1.5, 2.5, 3.5, 4.5, 5.5, 6.5},
            coloursOf({0xd8f0c0, 0xf8ec70, 0xf8b040, 0xec6430, 0xc01c48, 0x581468}),
            {"H1", "H2", "H3", "H4", "H5", "H6"},
            scene.flood->info().hasVelocity ? "Unsafe: cars from H2, all from H4" : "By depth alone, with no speeds"};
}

Classes Classes::ofArrival(const Scene& scene, glm::dvec2 hours) {
    const FloodInfo& run = scene.flood->info();
    const double interval = clockInterval((hours.y - hours.x) / (bandCount - 1));
    const bool byClock = run.epoch && interval >= 1.0 / 60 && interval < 6;
    // On the clock's own round numbers.
    const double start = byClock ? (*run.epoch + run.times[0]) / 3600 : 0;
    const double first = std::floor((start + hours.x) / interval + 1e-6) * interval - start;
    const auto local = [&](double at) { return localTime(std::round((start + at) * 3600), scene.timeZone); };
    const auto unit = unitForHours(interval);
    Classes classes{.title = byClock ? "The water arrives, " + local(first).zone
                                     : fmt::format("The water arrives, {} into the run", unit.second),
                    .colours = spread(palettes()[1].stops, bandCount),
                    .note = byClock ? "From " + local(first + interval).date : ""};
    std::ranges::reverse(classes.colours);
    // Both ends are open, so the inner edges are labelled.
    setEvenly(classes, first, interval, 1,
              [&](double at) { return byClock ? local(at).clock : figure(at * unit.first); });
    return classes;
}

Classes Classes::ofDuration(double mostHours) {
    const double interval = clockInterval(mostHours / bandCount);
    const auto unit = unitForHours(interval);
    Classes classes{.title = fmt::format("Time under water, {}", unit.second),
                    .colours = spread(palettes()[2].stops, bandCount)};
    setEvenly(classes, 0, interval, 0, [&](double at) { return figure(at * unit.first); });
    classes.labels.back() += '+';
    return classes;
}

Classes Classes::ofBands(Quantity quantity, double least, double interval, LengthUnit unit) {
    Classes classes{.title = fmt::format("{}, {}", titleOf(quantity), unitOf(quantity, unit))};
    // No greens or browns, which would pass for land.
    classes.colours = quantity == Quantity::Speed
                          ? coloursOf({0xe0dcf4, 0xc8bcec, 0xb098e0, 0x9c74d0, 0x8850bc, 0x7030a0, 0x541c80, 0x38105c})
                          : coloursOf({0xc4ecf4, 0x98d6ec, 0x6cbce4, 0x44a0dc, 0x3080cc, 0x2860b4, 0x244094, 0x1c2464});
    setEvenly(classes, std::floor(least / interval) * interval, interval, 0,
              [&](double at) { return figure(inUnit(at, unit)); });
    classes.labels.back() += '+';
    return classes;
}

Rgba Classes::colourOf(double value) const {
    if (std::isnan(value)) return {};
    return colours[std::upper_bound(edges.begin() + 1, edges.end() - 1, value) - edges.begin() - 1];
}

Paint Classes::paint() const {
    Paint made{.on = Surface::Water,
               .range = {edges.front(), edges.back()},
               .title = title,
               .note = note,
               .classes = static_cast<int>(colours.size()),
               .labels = labels};
    for (std::size_t i = 0; i < Paint::rampLength; ++i)
        made.ramp.push_back(colours[i * colours.size() / Paint::rampLength]);
    return made;
}

Paint Classes::paint(std::span<const float> values, int columns) const {
    Paint made = paint();
    const auto rows = static_cast<int>((values.size() + columns - 1) / columns);
    made.colours = {columns, rows, std::vector<Rgba>(static_cast<std::size_t>(columns) * rows)};
    std::ranges::transform(values, made.colours.pixels.begin(), [&](float value) { return colourOf(value); });
    return made;
}

}  // namespace hw
