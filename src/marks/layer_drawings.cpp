#include "marks/layer_drawings.hpp"

#include <fmt/core.h>

#include <algorithm>
#include <map>

#include "core/text.hpp"
#include "impact/section.hpp"
#include "state/aboard.hpp"
#include "state/captions.hpp"
#include "vessels/hulls.hpp"

namespace hw {
namespace {

constexpr Rgba dark{16, 20, 26, 255};
constexpr Rgba light{250, 250, 244, 255};
constexpr Rgba staffColour{226, 64, 52, 255};
constexpr Rgba waterColour{94, 188, 240, 255};
constexpr Rgba observedColour{255, 196, 72, 255};
constexpr Rgba groundColour{196, 168, 120, 255};
const glm::dvec2 plotSize(Drawing::plotWidth, Drawing::plotHeight + 14);

/// Hands out room for cards that stand above points, as the head sees them.
class Elbowroom {
public:
    explicit Elbowroom(const Moment& moment) : moment_(moment) {}

    bool claim(glm::dvec3 point, glm::dvec2 sizePoints) {
        constexpr std::size_t most = 200;
        const Pose& head = moment_.state.head;
        const glm::dvec3 way = glm::normalize(point - head.position);
        const glm::dvec3 right = glm::normalize(glm::cross(way, head.up())), up = glm::cross(right, way);
        // A card is larger by a fifth in a window than on a wall.
        const glm::dvec2 size = sizePoints * (1.2 * moment_.radiansPerPoint);
        const auto collides = [&](const std::pair<glm::dvec3, glm::dvec2>& other) {
            const double across = glm::dot(other.first, right), above = glm::dot(other.first, up);
            return glm::dot(other.first, way) > 0 && std::abs(across) < (size.x + other.second.x) / 2 &&
                   above < size.y && -above < other.second.y;
        };
        if (taken_.size() == most || std::ranges::any_of(taken_, collides)) return false;
        taken_.emplace_back(way, size);
        return true;
    }

private:
    const Moment& moment_;
    std::vector<std::pair<glm::dvec3, glm::dvec2>> taken_;
};

template <class Item>
std::vector<const Item*> nearestFirst(const std::vector<Item>& items, glm::dvec3 Item::*position,
                                      const Moment& moment) {
    std::vector<const Item*> sorted(items.size());
    std::ranges::transform(items, sorted.begin(), [](const Item& item) { return &item; });
    std::ranges::stable_sort(
        sorted, {}, [&](const Item* item) { return glm::distance(item->*position, moment.state.head.position); });
    return sorted;
}

/// Scales curves of lengths into the plot, and labels its upright axis. Returns the lengths at its bottom and top.
glm::dvec2 fit(Drawing::Plot& plot, double longestX, double leastSpanM, LengthUnit unit) {
    glm::dvec2 span(INFINITY, -INFINITY);
    for (const Drawing::Plot::Curve& curve : plot.curves) {
        for (const glm::dvec2& point : curve.points) span = {std::fmin(span.x, point.y), std::fmax(span.y, point.y)};
    }
    if (span.x > span.y) span = glm::dvec2(plot.at.z);
    const double step = roundedDown(inUnit(std::max(span.y - span.x, leastSpanM), unit) / 3) / inUnit(1, unit);
    span = glm::dvec2(std::floor(span.x / step), std::floor(span.y / step) + 1) * step;
    for (Drawing::Plot::Curve& curve : plot.curves) {
        for (glm::dvec2& point : curve.points)
            point = {point.x / std::max(longestX, 1e-9), (point.y - span.x) / (span.y - span.x)};
    }
    for (const int end : {0, 1}) plot.ends.at(2 + end) = fmt::format("{:.5g}", inUnit(span[end], unit) + 0.0);
    return span;
}

void drawStation(const Moment& moment, const LayerFindings::Station& station, Elbowroom& room, Drawing& drawing) {
    const Scene& scene = moment.scene;
    const FloodInfo& run = scene.flood->info();
    const LengthUnit unit = moment.state.unit;
    if (station.modelled.size() != run.times.size()) return;
    const StepPair steps = scene.flood->stepsAt(moment.state.floodTime);
    const double level = glm::mix(station.modelled[steps.before].y, station.modelled[steps.after].y, steps.fraction);
    const double seconds = run.times.back() - run.times.front();
    Drawing::Plot plot{station.foot, station.name, std::isnan(level) ? "Dry" : "Level " + formatLength(level, unit),
                       station.verdict};
    plot.curves.push_back({"Model", waterColour, {station.modelled.begin(), station.modelled.end()}, true});
    if (!station.observed.empty())
        plot.curves.push_back({"Observed", observedColour, {station.observed.begin(), station.observed.end()}});
    if (plot.note.empty()) plot.note = "The ground is at " + formatLength(station.foot.z, unit);
    if (!scene.flood->covers(station.foot)) plot.headline = "Not modelled";
    const glm::dvec2 span = fit(plot, seconds, usualDepthM(scene.bounds) / 8, unit);
    for (const int end : {0, 1}) plot.ends.at(end) = axisTime(run, scene.timeZone, run.times[0] + end * seconds);
    if (seconds > 0) plot.cursor = (moment.state.floodTime - run.times[0]) / seconds;

    // The staff is ruled in levels, and is as tall as it must be to be seen from here.
    const double perPoint = std::max(moment.metresPerPointAt(station.foot), 1e-5);
    const double foot = std::max(station.foot.z, span.x), top = std::max(span.y, foot + 44 * perPoint);
    const double band = roundedDown(inUnit(std::max(12 * perPoint, (top - foot) / 12), unit)) / inUnit(1, unit);
    const auto at = [&](double z) { return glm::dvec3(glm::dvec2(station.foot), std::clamp(z, foot, top)); };
    drawing.lines.push_back({at(foot), at(top), dark, 10});
    for (auto index = std::llround(std::floor(foot / band)); static_cast<double>(index) * band < top; ++index) {
        const double z = static_cast<double>(index) * band;
        drawing.lines.push_back({at(z), at(z + band), index % 2 == 0 ? staffColour : light, 7});
        if (z > foot && index % 2 == 0 && band > 10 * perPoint && top == span.y)
            drawing.ticks.push_back({at(z), dark, {7, 1.5}, fmt::format("{:.5g}", inUnit(z, unit))});
    }
    if (!std::isnan(level)) drawing.ticks.push_back({at(level), waterColour, {22, 4}});
    plot.at = at(top);
    if (room.claim(plot.at, plotSize)) drawing.plots.push_back(std::move(plot));
}

void drawMark(const Moment& moment, const LayerFindings::SurveyedMark& mark, Elbowroom& room, Drawing& drawing) {
    const double error = mark.modelledM - mark.observed.z;
    const Rgba colour = colourOfError(error);
    if (!std::isnan(error))
        drawing.lines.push_back({mark.observed, mark.observed + glm::dvec3(0, 0, error), colour, 4});
    drawing.ticks.push_back({mark.observed, colour, {11, 7}});
    if (room.claim(mark.observed, {78, 40}))
        drawing.labels.push_back(
            {mark.observed, colour, std::isnan(error) ? "Dry" : formatError(error, moment.state.unit)});
}

void drawSection(const Moment& moment, Elbowroom& room, Drawing& drawing) {
    const std::vector<glm::dvec2>& line = moment.state.markup->section;
    const LengthUnit unit = moment.state.unit;
    if (line.size() == 1) {
        const auto water =
            moment.waterKnown() ? moment.scene.flood->sample(line[0], moment.state.floodTime) : std::nullopt;
        const double z = std::fmax(moment.scene.terrain->heightAt(line[0]).value_or(0),
                                   water.value_or(FloodSample()).level.value_or(NAN));
        drawing.labels.push_back({{line[0], z}, light, "A"});
    }
    if (line.size() < 2 || !moment.waterKnown()) return;
    const CrossSection section(moment.scene, line, moment.state.floodTime);
    Drawing::Plot plot{.title = "Cross-section",
                       .curves = {{"Water", waterColour, {}, true}, {"Ground", groundColour, {}, true}}};
    std::vector<glm::dvec3> surface;
    for (const CrossSection::Station& station : section.stations) {
        plot.curves[0].points.emplace_back(station.alongM, station.levelM);
        plot.curves[1].points.emplace_back(station.alongM, station.groundM);
        const double z = std::fmax(station.levelM, station.groundM);
        if (!std::isnan(z)) surface.emplace_back(station.position, z);
    }
    if (surface.empty()) return;
    for (const auto& [colour, width] : {std::pair(dark, 6.0), {light, 3.0}}) {
        for (std::size_t i = 0; i + 1 < surface.size(); i += 4)
            drawing.lines.push_back({surface[i], surface[std::min(i + 4, surface.size() - 1)], colour, width});
    }
    // Above all of the line and the letters at its ends, so that it hides neither.
    const Pose& head = moment.state.head;
    plot.at = std::ranges::max(
        surface, {}, [&](glm::dvec3 point) { return glm::dot(glm::normalize(point - head.position), head.up()); });
    plot.at += head.up() * (44 * moment.metresPerPointAt(plot.at));
    fit(plot, section.lengthM, usualDepthM(moment.scene.bounds) / 8, unit);
    plot.ends[0] = "A";
    plot.ends[1] = fmt::format("B, {:.4g} {}", inUnit(section.lengthM, unit), unitSymbol(unit));
    const auto amount = [&](double metric, int power) {
        const double value = std::abs(metric) * std::pow(inUnit(1, unit), power);
        return value >= 100 ? fmt::format("{:.0f} {}", value, unitSymbol(unit))
                            : fmt::format("{:.3g} {}", value, unitSymbol(unit));
    };
    plot.headline = section.discharge ? amount(*section.discharge, 3) + "\u00B3/s" : "Discharge unknown";
    plot.note = fmt::format("{}\u00B2 of water", amount(section.wetAreaM2, 2));
    if (section.discharge.value_or(0) != 0)
        plot.note += *section.discharge > 0 ? ", to the right of A\u2013B" : ", to the left of A\u2013B";
    room.claim(plot.at, plotSize);
    drawing.plots.push_back(std::move(plot));
    drawing.labels.push_back({surface.front(), light, "A"});
    drawing.labels.push_back({surface.back(), light, "B"});
}

/// Names the selected vessel and the warnings, and marks the vessels that are too small to see.
void drawShipping(const Moment& moment, Elbowroom& room, Drawing& drawing) {
    constexpr std::size_t mostLabelled = 12;
    const FrameState& state = moment.state;
    static const Shipping none;
    const Shipping& shipping = state.markup ? state.markup->shipping : none;
    std::map<std::string_view, glm::dvec3> tops;
    for (const Underway& each : vesselsShown(moment.scene, state)) {
        const glm::dvec3 foot = waterlineOf(moment.scene, each, state.floodTime);
        const double length = each.vessel->drawnHull().length;
        if (glm::distance(foot, state.head.position) < length) continue;
        tops[each.vessel->id] = foot + glm::dvec3(0, 0, 1.3 * bridgeOf(*each.vessel).z);
        if (length < 7 * moment.metresPerPointAt(foot)) drawing.ticks.push_back({foot, light, {4, 4}});
        if (each.vessel->id == shipping.selected && room.claim(tops[each.vessel->id], {130, 44}))
            drawing.labels.push_back({tops[each.vessel->id], waterColour, each.vessel->title()});
    }
    if (!shipping.notes) return;
    if (const auto& route = shipping.notes->route; !route.empty()) {
        for (const SeaNotes::Turn* end : {&route.front(), &route.back()})
            drawing.ticks.push_back({end->position, light, {9, 9}});
    }
    std::size_t labelled = 0;
    for (const SeaNotes::Warning& warning : shipping.notes->warnings) {
        if (!warning.vessel.empty() && !tops.contains(warning.vessel)) continue;
        const glm::dvec3 at = warning.vessel.empty() ? warning.position : tops[warning.vessel];
        if (labelled == mostLabelled || !room.claim(at, {150, 44})) continue;
        drawing.labels.push_back({at, colourOf(warning.peril), titleOf(warning.peril)});
        ++labelled;
    }
}

}  // namespace

std::string axisTime(const FloodInfo& run, const std::string& timeZone, double time) {
    const ClockCaption caption = clockCaption(run, timeZone, time);
    if (caption.zone.empty()) return caption.clock;
    const std::vector<std::string_view> date = split(caption.line, ' ');
    return fmt::format("{} {} {}", date.at(1), date.at(2), caption.clock);
}

std::string formatError(double metres, LengthUnit unit) {
    const double shown = std::round(inUnit(metres, unit) * 100) / 100;
    return fmt::format("{}{:.2f} {}", shown < 0 ? "\u2212" : "+", std::abs(shown), unitSymbol(unit));
}

std::string describe(const Agreement& agreement, LengthUnit unit) {
    if (agreement.count == 0) return "The model has no water there";
    return fmt::format("Bias {}, RMSE {:.2f} {}", formatError(agreement.biasM(), unit), inUnit(agreement.rmseM(), unit),
                       unitSymbol(unit));
}

Rgba colourOfError(double errorM) {
    if (std::isnan(errorM)) return {140, 146, 154, 255};
    if (std::abs(errorM) <= closeEnoughM) return light;
    return errorM > 0 ? Rgba{255, 120, 70, 255} : Rgba{110, 150, 255, 255};
}

Drawing annotationsOf(const Moment& moment) {
    Drawing drawing = drawingOf(moment);
    const FrameState& state = moment.state;
    Elbowroom room(moment);
    drawShipping(moment, room, drawing);
    if (!state.markup) return drawing;
    const std::vector<glm::dvec3>& sketch = state.markup->sketch;
    for (std::size_t i = 0; i < sketch.size(); ++i) {
        constexpr Rgba amber{255, 176, 32, 255};
        if (i > 0) drawing.lines.push_back({sketch[i - 1], sketch[i], amber, 3});
        drawing.ticks.push_back({sketch[i], amber, {8, 8}});
    }
    drawSection(moment, room, drawing);
    const LayerFindings& findings = state.markup->findings;
    if (state.layers.gauges && findings.stations) {
        for (const auto* station : nearestFirst(*findings.stations, &LayerFindings::Station::foot, moment))
            drawStation(moment, *station, room, drawing);
    }
    if (state.layers.marks && findings.marks) {
        for (const auto* mark : nearestFirst(*findings.marks, &LayerFindings::SurveyedMark::observed, moment))
            drawMark(moment, *mark, room, drawing);
    }
    return drawing;
}

}  // namespace hw
