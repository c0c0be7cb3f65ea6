#include <fmt/core.h>

#include <algorithm>
#include <cmath>

#include "state/captions.hpp"
#include "ui/panels/panel.hpp"

namespace hw {
namespace {

double depthOf(const Probe& step) {
    return step.wet ? step.depth.value_or(0) : 0;
}

double speedOf(const Probe& step) {
    return step.wet && step.velocity ? glm::length(*step.velocity) : 0;
}

/// One quantity from zero up, against time. Pressing on it goes to that time.
void drawPlot(const PanelFrame& frame, const std::string& name, const char* perTime, const std::vector<Probe>& steps,
              double (*valueOf)(const Probe&), double height) {
    Widgets& widgets = frame.widgets;
    const std::vector<double>& times = frame.scene().flood->info().times;
    const LengthUnit unit = frame.state().unit;
    widgets.heading(fmt::format("{}, {}{}", name, unitSymbol(unit), perTime));
    const Box2 row = widgets.row(height);
    const Box2 plot{row.min + glm::dvec2(36, 8), row.max - glm::dvec2(0, 6)};
    const double most = std::max(inUnit(valueOf(std::ranges::max(steps, {}, valueOf)), unit), 1e-3);
    const double tick = roundedDown(most / 1.2);
    const auto ticks = static_cast<int>(std::ceil(most / tick));
    const auto spotOf = [&](double time, double value) {
        return glm::dvec2(glm::mix(plot.min.x, plot.max.x, (time - times.front()) / (times.back() - times.front())),
                          glm::mix(plot.max.y, plot.min.y, value / (ticks * tick)));
    };
    const Pen pen = widgets.pen();
    for (int i = 0; i <= ticks; ++i) {
        const double y = std::round(spotOf(times.front(), i * tick).y);
        pen.fill({{plot.min.x, y}, {plot.max.x, y + 1}}, theme::faint);
        if (i == 0 || i == ticks || plot.size().y / ticks >= 16) {
            pen.text({plot.min.x - 6, y}, fmt::format("{:g}", i * tick), TextStyle::Small, theme::muted, {1, 0.5});
        }
    }
    std::vector<glm::dvec2> points;
    for (std::size_t step = 0; step < steps.size(); ++step) {
        const glm::dvec2 spot = spotOf(times[step], inUnit(valueOf(steps[step]), unit));
        if (points.size() > 1 && spot.x - points.back().x < 0.5) {
            points.back().y = std::min(points.back().y, spot.y);
        } else {
            points.push_back(spot);
        }
    }
    pen.curve(points, plot.max.y, theme::accent);
    const double now = spotOf(frame.session.shown().floodTime, 0).x;
    pen.line({now, plot.min.y}, {now, plot.max.y}, theme::text);
    if (const Widgets::Touch touch = widgets.area(name + " plot", plot); touch.held) {
        frame.send(
            command::SetTime{glm::mix(times.front(), times.back(), (touch.pointer.x - plot.min.x) / plot.size().x)});
    }
}

void markPoint(const PanelFrame& frame, glm::dvec2 point) {
    const Pen pen = frame.widgets.bottomPen();
    const auto pixel =
        frame.view.pixelOf({point, Surroundings(frame.scene(), frame.session.shown()).surfaceHeight(point)});
    if (!pixel) return;
    pen.disc(*pixel / pen.pixelsPerPoint(), 7.5, theme::card);
    pen.disc(*pixel / pen.pixelsPerPoint(), 5.5, theme::text);
    pen.disc(*pixel / pen.pixelsPerPoint(), 4, theme::accent);
}

}  // namespace

void drawDepthPlot(const PanelFrame& frame, const std::vector<Probe>& steps) {
    drawPlot(frame, "Depth", "", steps, depthOf, 104);
}

void drawHistory(const PanelFrame& frame, const PointHistory& history) {
    Widgets& widgets = frame.widgets;
    const FloodInfo& run = frame.scene().flood->info();
    const LengthUnit unit = frame.state().unit;
    const auto timeOf = [&](double time) { return clockCaption(run, frame.scene().timeZone, time).brief(); };
    markPoint(frame, history.point);
    widgets.paragraph(history.position);
    if (!frame.scene().flood->covers(history.point)) {
        widgets.paragraph("The model does not cover this point.", TextStyle::Body, theme::text);
        return;
    }
    if (!knowsDepths(frame.scene())) {
        widgets.paragraph("The run has no bed, so depths are unknown. Drop a terrain on the window.", TextStyle::Body,
                          theme::text);
        return;
    }
    if (history.steps.size() != run.times.size()) {
        widgets.heading("Reading the run\u2026");
        widgets.progressBar(widgets.row(4), frame.session.analyst().historyProgress());
        return;
    }
    const auto deepest = std::ranges::max_element(history.steps, {}, depthOf);
    if (depthOf(*deepest) > 0) {
        widgets.field("Greatest depth", formatLength(depthOf(*deepest), unit));
        if (!run.isMaximum) widgets.field("Reached", timeOf(run.times[deepest - history.steps.begin()]));
        if (const auto level = deepest->level) widgets.field("Level then", formatLength(*level, unit));
    } else {
        widgets.paragraph("Dry at every step of the run.", TextStyle::Body, theme::text);
    }
    if (const auto ground = deepest->ground) widgets.field("Ground", formatLength(*ground, unit));
    if (depthOf(*deepest) <= 0 || run.times.size() < 2) return;

    drawDepthPlot(frame, history.steps);
    if (run.hasVelocity) drawPlot(frame, "Speed", "/s", history.steps, speedOf, 64);
    const Box2 axis = widgets.row(run.epoch ? 30 : 14);
    for (const double end : {0.0, 1.0}) {
        const ClockCaption caption =
            clockCaption(run, frame.scene().timeZone, end == 0 ? run.times.front() : run.times.back());
        const glm::dvec2 at(end == 0 ? axis.min.x + 36 : axis.max.x, axis.min.y - 2);
        widgets.pen().text(at, caption.clock, TextStyle::Small, theme::muted, {end, 0});
        if (run.epoch)
            widgets.pen().text(at + glm::dvec2(0, 16), caption.line, TextStyle::Small, theme::muted, {end, 0});
    }
}

void drawBuilding(const PanelFrame& frame, const Buildings::Description& building) {
    Widgets& widgets = frame.widgets;
    const LengthUnit unit = frame.state().unit;
    if (!building.name.empty() && !building.address.empty()) widgets.paragraph(building.address);
    widgets.field("Highest roof", formatLength(building.bounds.max.z - building.groundM, unit) + " above ground");
    widgets.field("Ground", formatLength(building.groundM, unit));
    if (!building.attributes.empty()) widgets.heading("As the file has it");
    for (const auto& [name, value] : building.attributes) widgets.field(name, value);
}

}  // namespace hw
