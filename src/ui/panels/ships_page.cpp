#include "ui/panels/ships_page.hpp"

#include <fmt/core.h>

#include "core/error.hpp"
#include "marks/classes.hpp"
#include "state/aboard.hpp"
#include "state/captions.hpp"
#include "ui/toolbox.hpp"

namespace hw {
namespace {

void drawVessels(const PanelFrame& frame, Voyage& voyage) {
    constexpr std::size_t mostListed = 6;
    Widgets& widgets = frame.widgets;
    std::vector<Underway> all = vesselsShown(frame.scene(), frame.session.shown());
    const glm::dvec2 head = frame.state().head.position;
    std::ranges::stable_sort(all, {}, [&](const Underway& each) { return glm::distance(each.fix.position, head); });
    widgets.heading("Vessels");
    if (all.size() > mostListed)
        widgets.paragraph(fmt::format("The nearest of {}. Click any in the scene.", all.size()));
    all.resize(std::min(all.size(), mostListed));
    for (const Underway& each : all) {
        const Vessel& vessel = *each.vessel;
        if (widgets.item("Vessel " + vessel.id, vessel.title(),
                         fmt::format("{:.1f} kn", each.fix.speed / metresPerSecondInAKnot), vessel.id == voyage.vessel))
            voyage.vessel = vessel.id == voyage.vessel && !voyage.rides ? "" : vessel.id;
    }
    if (all.empty()) widgets.paragraph("No vessel is here at this time.");
}

void drawLimits(const PanelFrame& frame) {
    const LengthUnit unit = frame.state().unit;
    const auto number = [&](const std::string& name, const std::string& symbol, const Box2& box,
                            double SafeWater::*limit, double scale) {
        frame.number(name, name + ", " + symbol, box, frame.state().voyage.limits.*limit * scale, 2,
                     [&commands = frame.commands, voyage = frame.state().voyage, limit, scale](Programme&,
                                                                                               double typed) mutable {
                         voyage.limits.*limit = typed / scale;
                         if (!voyage.limits.isSound()) throw InputError("That is out of range.");
                         commands.emplace_back(command::SetVoyage{voyage});
                     });
    };
    const Box2 first = frame.widgets.row(numberHeight), second = frame.widgets.row(numberHeight);
    number("Draught", unitSymbol(unit), partOf(first, 0, 2), &SafeWater::draughtM, inUnit(1, unit));
    number("Clearance", unitSymbol(unit), partOf(first, 1, 2), &SafeWater::clearanceM, inUnit(1, unit));
    number("Cross-current", unitOf(Quantity::Speed, unit), partOf(second, 0, 2), &SafeWater::mostCrossCurrent,
           inUnit(1, unit));
    number("Speed", "kn", partOf(second, 1, 2), &SafeWater::speed, 1 / metresPerSecondInAKnot);
}

void drawWarnings(const PanelFrame& frame, const SeaNotes& notes, Voyage& voyage) {
    constexpr std::size_t mostListed = 40;
    if (!notes.verdict.empty()) frame.widgets.paragraph(notes.verdict, TextStyle::Body, theme::text);
    for (std::size_t i = 0; i < std::min(notes.warnings.size(), mostListed); ++i) {
        const SeaNotes::Warning& warning = notes.warnings[i];
        if (!frame.widgets.item(fmt::format("Warning {}", i), warning.text, "", false)) continue;
        const auto vessel = findShown(frame.scene(), frame.state(), warning.vessel);
        if (vessel) voyage.vessel = warning.vessel;
        frame.send(command::GoToPoint{vessel ? vessel->fix.position : glm::dvec2(warning.position)});
    }
}

}  // namespace

void ShipsPage::draw(const PanelFrame& frame, Layers& layers) {
    Widgets& widgets = frame.widgets;
    const ShipDesk& desk = frame.toolbox.ships();
    Voyage voyage = frame.state().voyage;
    const auto toggle = [&](const char* label, bool& on) { on = widgets.toggle(label, on) != on; };
    widgets.paragraph(std::string(notForNavigation) + ": this is a model's water, and no chart.", TextStyle::Small,
                      theme::warning);
    const bool hasVessels = frame.scene().fleet || desk.listens();
    if (hasVessels) {
        toggle("Vessels", layers.vessels);
        if (!voyage.vessel.empty() && widgets.toggle("Ride on its bridge", voyage.rides))
            frame.send(Action::RideVessel);
    } else {
        widgets.paragraph("Drop an AIS table or an NMEA log here to see vessels.");
    }
    if (!frame.scene().flood->info().isAbsent()) {
        toggle("Warnings", layers.warnings);
        drawLimits(frame);
        toggle("Draw a route", drawsRoute_);
        if (drawsRoute_ && voyage.route.size() < 2)
            widgets.paragraph("Click each point. It leaves at the time that is shown.");
        if (voyage.route.size() > 1) toggle("Propose a safe one", voyage.proposes);
        if (!voyage.route.empty() && widgets.key("Clear the route", widgets.row(26))) voyage.route.clear();
        if (desk.shipping().notes) drawWarnings(frame, *desk.shipping().notes, voyage);
    }
    if (hasVessels && layers.vessels) drawVessels(frame, voyage);
    if (voyage != frame.state().voyage) frame.send(command::SetVoyage{voyage});
}

}  // namespace hw
