#include "ui/room/edit_panel.hpp"

#include <fmt/core.h>

#include <algorithm>

#include "core/text.hpp"

namespace hw {
namespace {

using Scope = LayoutEditor::Scope;

constexpr std::array axisNames{"x", "y", "z"};

template <class Vector>
Vector with(Vector vector, int axis, double value) {
    vector[axis] = static_cast<typename Vector::value_type>(value);
    return vector;
}

/// A row with a name at its left. Returns the text that was typed.
std::optional<std::string> textRow(const ConsoleFrame& frame, const std::string& name, const std::string& shown) {
    const Box2 row = frame.widgets.row(26);
    frame.widgets.pen().text({row.min.x + 1, row.centre().y}, name, TextStyle::Small, theme::muted, {0, 0.5});
    const auto typed = frame.fields.draw(frame.widgets, name, {partOf(row, 1, 3).min, row.max}, shown);
    return typed ? std::optional<std::string>(trimmed(*typed)) : std::nullopt;
}

void nameRow(const ConsoleFrame& frame, const std::string& name, const std::string& shown,
             void (LayoutEditor::*set)(const std::string&)) {
    if (const auto typed = textRow(frame, name, shown))
        frame.edit([set, text = *typed](LayoutEditor& editor) { (editor.*set)(text); });
}

void drawHead(const ConsoleFrame& frame) {
    Widgets& widgets = frame.widgets;
    widgets.paragraph("Head", TextStyle::Strong, theme::text);
    const Box2 row = widgets.row(numberHeight);
    for (int axis = 0; axis < 3; ++axis) {
        frame.number(fmt::format("Head {}", axisNames.at(axis)), fmt::format("{}, m", axisNames.at(axis)),
                     partOf(row, axis, 3), frame.layout().head[axis], 3, [axis](LayoutEditor& editor, double value) {
                         editor.moveHead(with(editor.layout().head, axis, value));
                     });
    }
    if (frame.room.head) widgets.paragraph("The tracker moves the viewer's eye. This is where it rests without one.");
    widgets.row(2);
    widgets.field("Click a screen", "Select it, to edit it");
    widgets.field("Drag the selection", "Move it in its plane");
    widgets.field("Drag the head", "Move it level");
    widgets.field("Shift and drag", "In and out, or up and down");
    widgets.field("Drag elsewhere", "Orbit");
    widgets.field("Right drag, wheel", "Pan, zoom");
}

std::string titleOf(const LayoutEditor& editor) {
    const std::size_t count = editor.selection().screens.size();
    return count == 1 ? editor.lead().screen->name : fmt::format("{} screens", count);
}

void drawPosition(const ConsoleFrame& frame, const ScreenPlacement& place) {
    Box2 row = frame.widgets.row(numberHeight);
    for (int axis = 0; axis < 3; ++axis) {
        const std::string name = fmt::format("Centre {}", axisNames.at(axis));
        frame.number(name, name + ", m", partOf(row, axis, 3), place.centre[axis], 3,
                     [axis](LayoutEditor& editor, double value) {
                         editor.moveTo(with(editor.placement().centre, axis, value));
                     });
    }
    row = frame.widgets.row(numberHeight);
    for (int axis = 0; axis < 3; ++axis) {
        const std::string name = std::array{"Yaw", "Pitch", "Roll"}.at(axis);
        frame.number(name, name + ", \u00B0", partOf(row, axis, 3), anglesFromAxes(place.axes)[axis], 2,
                     [axis](LayoutEditor& editor, double value) {
                         editor.turnTo(with(anglesFromAxes(editor.placement().axes), axis, value));
                     });
    }
}

}  // namespace

void EditPanel::drawSize(const ConsoleFrame& frame, const ScreenPlacement& place) {
    using Pixels = LayoutEditor::Pixels;
    const ScreenSlot lead = frame.editor.lead();
    const bool single = frame.editor.selection().screens.size() == 1;
    const Box2 row = frame.widgets.row(numberHeight);
    const Pixels pixels = keepsPixelSize_ ? Pixels::KeepSize : Pixels::KeepCount;
    for (int axis = 0; axis < 2; ++axis) {
        const std::string name = axis == 0 ? "Width" : "Height";
        frame.number(name, name + ", m", partOf(row, axis, single ? 4 : 3), place.metres[axis], 3,
                     [axis, pixels](LayoutEditor& editor, double value) {
                         editor.resize(with(editor.placement().metres, axis, value), pixels);
                     });
    }
    for (int axis = 0; single && axis < 2; ++axis) {
        frame.number(axis == 0 ? "Pixels across" : "Pixels down", axis == 0 ? "Pixels" : "by", partOf(row, 2 + axis, 4),
                     lead.screen->size[axis], 0, [axis](LayoutEditor& editor, double value) {
                         if (value != std::round(value) || value < 1 || value > Layout::longestScreenSide) {
                             throw InputError(fmt::format("Give a whole number of pixels, from 1 to {}.",
                                                          Layout::longestScreenSide));
                         }
                         editor.setPixels(with(editor.lead().screen->size, axis, value));
                     });
    }
    if (frame.widgets.toggle("Pixels follow the size", keepsPixelSize_)) keepsPixelSize_ = !keepsPixelSize_;

    const Layout::Stereo stereo = frame.layout().nodes[lead.node].windows[lead.window].stereo;
    const glm::dvec2 metres(glm::length(lead.screen->across()), glm::length(lead.screen->upward()));
    const glm::dvec2 pitch = metres / glm::dvec2(lead.screen->size);
    const double stretch = std::max(pitch.x / pitch.y, pitch.y / pitch.x) - 1;
    if (stretch > 0.02 && !lead.screen->warp && stereo != Layout::Stereo::SideBySide &&
        stereo != Layout::Stereo::TopBottom) {
        frame.widgets.paragraph(fmt::format("Its pixels are {:.0f}% from square.", 100 * stretch), TextStyle::Small,
                                theme::warning);
    }
}

void EditPanel::drawAdding(const ConsoleFrame& frame) {
    Widgets& widgets = frame.widgets;
    widgets.heading("Add a screen beside it");
    if (const auto side = widgets.choice(widgets.row(28), {"Left", "Right", "Above", "Below"}, {})) {
        frame.edit([side = static_cast<LayoutEditor::Side>(*side), host = newHost_](LayoutEditor& editor) {
            editor.addBeside(side, host);
        });
    }
    if (widgets.toggle("On a new node", newHost_.has_value()))
        newHost_ = newHost_ ? std::nullopt : std::optional(frame.layout().nodes[frame.editor.lead().node].host);
    if (!newHost_) return;
    if (auto typed = textRow(frame, "Its host", *newHost_)) newHost_ = std::move(typed);
}

void EditPanel::draw(const ConsoleFrame& frame) {
    const LayoutEditor::Selection& selection = frame.editor.selection();
    if (selection.screens.empty()) return drawHead(frame);
    Widgets& widgets = frame.widgets;
    const ScreenSlot lead = frame.editor.lead();
    const Layout::Node& node = frame.layout().nodes[lead.node];

    const Box2 top = widgets.row(24);
    widgets.pen().text({top.min.x, top.centre().y},
                       widgets.pen().shortened(titleOf(frame.editor), TextStyle::Strong, top.size().x - 104),
                       TextStyle::Strong, theme::text, {0, 0.5});
    const bool removed = widgets.key("Remove", {{top.max.x - 98, top.min.y}, {top.max.x - 30, top.max.y}});
    const bool closed = widgets.button("Deselect", {{top.max.x - 24, top.min.y}, top.max}, Icon::Close);
    const auto scope = widgets.choice(widgets.row(28), {"Screen", "Window", "Node", "Wall"},
                                      static_cast<std::size_t>(selection.scope));
    if (selection.scope == Scope::Screen) nameRow(frame, "Screen name", lead.screen->name, &LayoutEditor::renameScreen);
    if (selection.scope == Scope::Node) {
        nameRow(frame, "Node name", node.name, &LayoutEditor::renameNode);
        nameRow(frame, "Host", node.host, &LayoutEditor::setHost);
    }
    if (selection.scope == Scope::Window) {
        const Layout::Window& window = node.windows[lead.window];
        widgets.paragraph(fmt::format("Window {} of {}: {} \u00D7 {} pixels{}", lead.window + 1, node.name,
                                      window.size.x, window.size.y,
                                      window.gpu ? fmt::format(", GPU {}", *window.gpu) : ""));
    }
    const ScreenPlacement place = frame.editor.placement();
    drawPosition(frame, place);
    drawSize(frame, place);
    if (selection.screens.size() == 1) drawAdding(frame);

    // After the edits that need this selection.
    if (scope)
        frame.edit(
            [to = static_cast<Scope>(*scope)](LayoutEditor& editor) { editor.select(editor.selection().lead, to); });
    if (removed) frame.edit(&LayoutEditor::remove);
    if (closed) frame.edit(&LayoutEditor::deselect);
}

}  // namespace hw
