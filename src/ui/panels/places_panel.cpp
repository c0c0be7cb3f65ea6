#include "ui/panels/places_panel.hpp"

#include <fmt/core.h>

#include "core/text.hpp"

namespace hw {
namespace {

/// What is wrong with a place's view, or nothing.
std::string faultOf(const PanelFrame& frame, std::size_t index) {
    if (!frame.scene().bounds.contains(frame.places()[index].position)) return "It lies outside the scene.";
    const PlannedView* view = frame.agenda().knownView(index);
    if (view == nullptr || view->brokenLimits.empty()) return {};
    const auto& broken = frame.state().unit == LengthUnit::Feet ? view->brokenLimitsInFeet : view->brokenLimits;
    return fmt::format("No view meets every limit. In the best, {}.", listOf(broken, "and"));
}

/// Returns whether it is to be removed.
bool drawEditor(const PanelFrame& frame, std::size_t index) {
    Widgets& widgets = frame.widgets;
    const Place& place = frame.places()[index];
    const Box2 top = widgets.row(numberHeight);
    widgets.pen().text(top.min + glm::dvec2(1, 2), "Name", TextStyle::Small, theme::muted);
    if (const auto name = frame.fields.draw(widgets, "Place name", {{top.min.x, top.max.y - 26}, top.max}, place.name))
        frame.edit([index, text = *name](Agenda& agenda) { agenda.programme().renamePlace(index, text); });
    const Box2 row = widgets.row(numberHeight);
    frame.length("Radius", partOf(row, 0, 2), place.radiusM,
                 [index](Programme& programme, double metres) { programme.setRadius(index, metres); });
    const Box2 right = partOf(row, 1, 2);
    const bool removes = widgets.key("Remove place", {{right.min.x, right.max.y - 26}, right.max});
    if (const std::string fault = faultOf(frame, index); !fault.empty())
        widgets.paragraph(fault, TextStyle::Small, theme::warning);
    widgets.row(2);
    return removes;
}

}  // namespace

void PlacesPanel::follow(const PanelFrame& frame) {
    const std::optional<std::size_t> visited = frame.guide().place();
    if (std::exchange(visited_, visited) != visited && visited) selected_ = visited;
    const std::size_t count = frame.agenda().programme().ownPlaces().size();
    if (const auto before = std::exchange(ownCount_, count); before && count == *before + 1) {
        selected_ = count - 1;
        adding_ = false;
    }
}

void PlacesPanel::drawList(const PanelFrame& frame) {
    Widgets& widgets = frame.widgets;
    const std::vector<Place>& places = frame.places();
    const bool suggested = frame.agenda().programme().suggested();
    const Box2 row = widgets.row(28);
    widgets.pen().fill(partOf(row, 0, 2), theme::faded(theme::faint, 0.8), 6);
    if (widgets.button("Add a place", partOf(row, 0, 2), "Add a place", adding_)) adding_ = !adding_;
    if (widgets.key(suggested ? "Keep these" : "Suggest more", partOf(row, 1, 2), !places.empty()))
        frame.edit(&Agenda::wantSuggestions);
    if (adding_) {
        widgets.paragraph("Click its spot in the scene.", TextStyle::Small, theme::accent);
    } else if (suggested && !places.empty()) {
        widgets.paragraph("The scene names no places. These spots flood worst.");
    } else if (suggested) {
        widgets.paragraph(frame.agenda().activity() ? "Looking for the spots that flood worst\u2026"
                                                    : "The scene names no places, and has none to suggest.");
    }
    std::optional<std::size_t> clicked;
    for (std::size_t i = 0; i < places.size(); ++i) {
        if (widgets.item(fmt::format("Place {}", i), places[i].name, "", selected_ == i)) clicked = i;
        if (ImGui::IsItemVisible() && selected_ != i && !faultOf(frame, i).empty()) widgets.flagItem();
        if (selected_ == i && drawEditor(frame, i)) {
            frame.edit([i](Agenda& agenda) { agenda.programme().removePlace(i); });
            selected_.reset();
        }
    }
    if (!clicked) return;
    selected_ = clicked;
    frame.send(command::GoToPlace{*clicked});
}

void PlacesPanel::draw(const PanelFrame& frame) {
    follow(frame);
    Widgets& widgets = frame.widgets;
    drawFileRow(frame, frame.sceneFile);
    if (const auto page = widgets.choice(widgets.row(28), {"List", "View settings"}, onSettings_ ? 1 : 0)) {
        onSettings_ = *page == 1;
        adding_ = false;
    }
    onSettings_ ? drawViewSettings(frame) : drawList(frame);
}

}  // namespace hw
