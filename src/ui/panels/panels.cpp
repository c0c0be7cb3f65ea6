#include "ui/panels/panels.hpp"

#include <algorithm>

namespace hw {
namespace {

using theme::margin;

constexpr double toolbarHeight = 44;

/// The strip under the time bar is the imagery's credit's.
double bottomOf(const PanelFrame& frame) {
    return frame.size.y - margin - 6;
}

}  // namespace

double Panels::bottomInset(const Scene& scene) {
    return scene.flood && scene.flood->info().times.size() > 1 ? timeBarHeight + 8 : 0;
}

void Panels::show(Side side) {
    side_ = side;
    sideIsNew_ = true;
    places_.stopAdding();
    if (side == Side::Search) search_.open();
}

Action Panels::clickAction() const {
    if (side_ == Side::Places && places_.adding()) return Action::AddPlace;
    if (side_ == Side::Layers && layers_.drawsSection()) return Action::ExtendSection;
    if (side_ == Side::Layers && layers_.drawsRoute()) return Action::ExtendRoute;
    return side_ == Side::Figures ? figureTool_ : Action::Inspect;
}

void Panels::drawToolbar(const PanelFrame& frame) {
    Widgets& widgets = frame.widgets;
    const Box2 bar = boxAt({frame.size.x - margin - toolbarWidth, margin + topInset_}, {toolbarWidth, toolbarHeight});
    const auto slot = [&](double x, double across) {
        return boxAt(bar.min + glm::dvec2(x, 6), {across, toolbarHeight - 12});
    };
    widgets.beginPanel("toolbar", bar);
    constexpr std::array modes{Action::OrbitCamera, Action::FlyCamera, Action::WalkCamera, Action::MapCamera};
    const auto mode = static_cast<std::size_t>(frame.session.controller().camera().mode());
    if (const auto chosen = widgets.choice(slot(6, 176), {"Orbit", "Fly", "Walk", "Map"}, mode))
        frame.send(modes.at(*chosen));
    double x = 188;
    for (const auto& [label, side, width] : {std::tuple{"Go to", Side::Search, 48},
                                             {"Places", Side::Places, 55},
                                             {"Tour", Side::Tour, 41},
                                             {"Tools", Side::Tools, 46},
                                             {"Layers", Side::Layers, 54},
                                             {"Figures", Side::Figures, 59},
                                             {"What if", Side::WhatIf, 60}}) {
        if (widgets.button(label, slot(x, width), label, side_ == side)) show(side_ == side ? Side::None : side);
        const Document& file = side == Side::Tour ? frame.tourFile : frame.sceneFile;
        const Side edited = frame.agenda().programme().scenarios() ? Side::WhatIf : Side::Places;
        if ((side == edited || side == Side::Tour) && file.unsaved)
            widgets.markUnsaved("Unsaved " + file.noun, slot(x, width));
        x += width + 2;
    }
    if (widgets.button("Help", slot(x, 28), "?")) frame.send(Action::Help);
    widgets.hint(hintFor(frame.bindings, Action::Help));
    widgets.end();
}

void Panels::drawFigures(const PanelFrame& frame) {
    constexpr std::array tools{Action::DropPerson, Action::DropCar, Action::DropBus, Action::RemoveFigure};
    Widgets& widgets = frame.widgets;
    const auto tool = static_cast<std::size_t>(std::ranges::find(tools, figureTool_) - tools.begin());
    if (const auto chosen = widgets.choice(widgets.row(30), {"Person", "Car", "Bus", "Remove"}, tool))
        figureTool_ = tools.at(*chosen);
    widgets.paragraph(figureTool_ == Action::RemoveFigure ? "Click a figure to take it away."
                                                          : "Click in the scene to stand one there, at its true size.");
    if (frame.state().figures.empty()) return;
    const Box2 row = widgets.row(30);
    widgets.pen().fill(row, theme::faded(theme::faint, 0.6), 6);
    if (widgets.button("Remove all", row, "Remove all")) frame.send(command::ClearFigures{});
}

bool Panels::drawInspector(const PanelFrame& frame) {
    bool close = true;
    if (const auto selected = frame.state().selectedBuilding) {
        if (!described_ || described_->first != *selected)
            described_ = {*selected, frame.scene().buildings->describe(*selected)};
        const Buildings::Description& about = described_->second;
        const std::string& name = about.name.empty() ? about.address : about.name;
        close = frame.widgets.title(name.empty() ? "Building" : name);
        drawBuilding(frame, about);
    } else if (const auto& history = frame.session.analyst().history()) {
        close = frame.widgets.title("Water at this point");
        drawHistory(frame, *history);
    }
    return !close;
}

void Panels::drawSide(const PanelFrame& frame, Analyst& analyst, Notices& notices) {
    const bool inspecting = frame.state().selectedBuilding || analyst.history();
    if (side_ == Side::None && inspecting) side_ = Side::Inspector;
    if (side_ == Side::Inspector && !inspecting) side_ = Side::None;
    if (side_ == Side::None) return;
    Widgets& widgets = frame.widgets;
    const Box2 room{{frame.size.x - margin - sideWidth, margin + topInset_ + toolbarHeight + 8},
                    frame.size - glm::dvec2(margin, margin + 6 + bottomInset(frame.scene()))};
    constexpr std::array names{"", "search", "places", "tour", "tools", "layers", "figures", "what if", "inspector"};
    widgets.beginColumn(names.at(static_cast<std::size_t>(side_)), room);
    // Not in every frame, or what has failed would be tried again and again.
    if (std::exchange(sideIsNew_, false)) {
        if (side_ == Side::Places) frame.edit(&Agenda::wantViews);
        if (side_ == Side::Tour) frame.edit(&Agenda::wantTour);
    }
    if (side_ == Side::Search && !search_.draw(frame, analyst, notices)) side_ = Side::None;
    if (side_ == Side::Places) places_.draw(frame);
    if (side_ == Side::Tour) tour_.draw(frame);
    if (side_ == Side::Tools) tools_.draw(frame);
    if (side_ == Side::Layers) layers_.draw(frame);
    if (side_ == Side::Figures) drawFigures(frame);
    if (side_ == Side::WhatIf) drawWhatIfPanel(frame);
    if (side_ == Side::Inspector && !drawInspector(frame)) frame.send(command::SelectBuilding{});
    widgets.end();
}

void Panels::drawTime(const PanelFrame& frame) {
    if (bottomInset(frame.scene()) > 0)
        drawTimeBar(frame, {{margin, bottomOf(frame) - timeBarHeight}, {frame.size.x - margin, bottomOf(frame)}});
}

void Panels::draw(const PanelFrame& frame, Analyst& analyst, Notices& notices, std::optional<glm::dvec2> pointer,
                  bool crosshair, double north) {
    const double bottom = bottomOf(frame) - bottomInset(frame.scene());
    drawToolbar(frame);
    drawGuideStatus(frame, boxAt({frame.size.x - margin - toolbarWidth, margin + topInset_ + toolbarHeight + 8},
                                 {toolbarWidth - sideWidth - 8, 40}));
    drawTime(frame);
    drawSurveyProgress(frame, {frame.size.x / 2, bottom});
    if (auto picture = analyst.takeInset()) inset_.fresh = std::move(*picture);
    if (inset_.image || !inset_.fresh.pixels.empty()) drawInsetMap(frame, {margin, bottom}, inset_, north);
    drawSide(frame, analyst, notices);
    if (pointer) drawReadout(frame, *pointer, crosshair);
}

}  // namespace hw
