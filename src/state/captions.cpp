#include "state/captions.hpp"

#include <fmt/core.h>

#include <cmath>
#include <glm/trigonometric.hpp>

#include "core/time.hpp"

namespace hw {
namespace {

/// Where a depth lies on a bar along which the stops are evenly spaced.
double alongBar(const RampStops& ramp, double depthM) {
    const auto& stops = ramp.stops;
    for (std::size_t i = 1; i < stops.size(); ++i) {
        if (depthM > stops.at(i).depthM) continue;
        const double within = (depthM - stops.at(i - 1).depthM) / (stops.at(i).depthM - stops.at(i - 1).depthM);
        return (static_cast<double>(i - 1) + within) / static_cast<double>(stops.size() - 1);
    }
    return 1;
}

}  // namespace

std::string ClockCaption::brief() const {
    if (clock.empty()) return line;
    return zone.empty() ? clock : fmt::format("{}, {} {}", line, clock, zone);
}

ClockCaption clockCaption(const FloodInfo& run, const std::string& timeZone, double time) {
    if (run.isMaximum) return {"", "", "Maximum over the run"};
    if (run.awaitsSimulation() && run.times.size() == 1) return {"", "", "No water yet"};
    if (!run.epoch && run.times.size() == 1 && (run.isAbsent() || run.format == "river-sections"))
        return {"", "", "No time stated"};
    if (run.label.starts_with("Level fill") && !run.epoch && run.times.size() == 1) return {"", "", "A steady level"};
    const double duration = run.times.back() - run.times.front();
    if (!run.epoch) {
        const bool brief = duration > 0 && run.times.back() < 120;
        return {brief ? fmt::format("{:.2f} s", time) : formatElapsed(time), "", "Elapsed time of the run"};
    }
    const double instant = std::round(*run.epoch + time);
    LocalTime local = localTime(instant, timeZone);
    if (duration > 0 && duration < 60.0 * static_cast<double>(run.times.size() - 1)) {
        local.clock += fmt::format(":{:02.0f}", instant - 60 * std::floor(instant / 60));
    }
    return {local.clock, local.zone, local.date};
}

std::string formatLength(double metres, LengthUnit unit) {
    const double size = std::abs(inUnit(metres, unit));
    int decimals = unit == LengthUnit::Feet ? 1 : 2;
    if (size > 0 && size < std::pow(10, 1 - decimals)) ++decimals;
    const bool negative = metres < 0 && size >= 0.5 * std::pow(10, -decimals);
    return fmt::format("{}{:.{}f} {}", negative ? "\u2212" : "", size, decimals, unitSymbol(unit));
}

std::string formatSpeed(double metresPerSecond, LengthUnit unit) {
    return fmt::format("{:.{}f} {}/s", inUnit(metresPerSecond, unit), unit == LengthUnit::Feet ? 1 : 2,
                       unitSymbol(unit));
}

std::string formatRate(double rate) {
    if (rate >= 86400) return fmt::format("{:g} d/s", rate / 86400);
    if (rate >= 3600) return fmt::format("{:g} h/s", rate / 3600);
    if (rate >= 60) return fmt::format("{:g} min/s", rate / 60);
    return fmt::format("{:g}\u00D7", rate);
}

double roundedDown(double most) {
    const double power = std::pow(10, std::floor(std::log10(most)));
    if (most >= 5 * power) return 5 * power;
    return most >= 2 * power ? 2 * power : power;
}

double usualDepthM(const Box2& bounds) {
    return std::min(4.0, roundedDown(glm::length(bounds.size()) / 20));
}

Legend legendOf(DepthRamp ramp, LengthUnit unit) {
    const RampStops colours = rampStops(ramp);
    const auto& stops = colours.stops;
    if (colours.stepped) unit = LengthUnit::Feet;
    Legend legend{fmt::format("Water depth, {}", unit == LengthUnit::Feet ? "feet" : "metres")};
    const auto depthOf = [&](std::size_t stop) { return std::round(10 * inUnit(stops.at(stop).depthM, unit)) / 10; };
    const std::size_t last = stops.size() - 1;
    if (colours.stepped) {
        for (std::size_t i = 0; i <= last; ++i) {
            legend.labels.push_back({(static_cast<double>(i) + 0.5) / static_cast<double>(stops.size()),
                                     i == last ? fmt::format("over {:g}", depthOf(i))
                                               : fmt::format("{:g}\u2013{:g}", depthOf(i), depthOf(i + 1))});
        }
        return legend;
    }
    for (std::size_t i = 0; i <= last; ++i) {
        const double depth = unit == LengthUnit::Feet ? std::floor(depthOf(i)) : depthOf(i);
        legend.labels.push_back(
            {alongBar(colours, depth / inUnit(1, unit)), fmt::format("{:g}{}", depth, i == last ? "+" : "")});
    }
    return legend;
}

ScaleBar scaleBar(double mostMetres, LengthUnit unit) {
    const bool feet = unit == LengthUnit::Feet;
    const double longUnitM = feet ? 5280 * metresPerFoot : 1000;
    const bool isLong = mostMetres >= longUnitM;
    const double unitM = isLong ? longUnitM : 1 / inUnit(1, unit);
    const double count = roundedDown(mostMetres / unitM);
    const char* const longSymbol = feet ? "mi" : "km";
    return {count * unitM, fmt::format("{:g} {}", count, isLong ? longSymbol : unitSymbol(unit))};
}

double trueNorth(const Transform& sceneToLonLat, glm::dvec2 point) {
    if (sceneToLonLat.isIdentity()) return 0;
    const glm::dvec2 here = sceneToLonLat(point);
    const glm::dvec2 way = sceneToLonLat(point + glm::dvec2(0, 10)) - here;
    const double bearingOfY = std::atan2(std::remainder(way.x, 360) * std::cos(glm::radians(here.y)), way.y);
    return std::isfinite(bearingOfY) ? -bearingOfY : 0;
}

}  // namespace hw
