#pragma once

#include "input/bindings.hpp"
#include "ui/loader.hpp"
#include "ui/notices.hpp"
#include "ui/session.hpp"
#include "ui/widgets.hpp"

namespace hw {

/// What a panel sees, and where its commands go. Panels never change the state themselves.
struct PanelFrame {
    Widgets& widgets;
    const Session& session;
    const Bindings& bindings;
    glm::dvec2 size;  ///< of the window, in points
    View view;
    std::vector<StateCommand>& commands;

    const Scene& scene() const { return session.scene(); }
    const FrameState& state() const { return session.controller().state(); }
    void send(const StateCommand& command) const { commands.push_back(command); }
    void send(Action action) const { commands.emplace_back(command::Act{action, {}}); }
};

inline constexpr double timeBarHeight = 64;

/// The controls that are bound to a function, as the user's keyboard or a gamepad shows them: "W  Up".
std::string controlsOf(const std::vector<Binding>& bindings, std::variant<Action, Effort> effect, bool keyboard);
/// What the action does, and its key.
std::string hintFor(const Bindings& bindings, Action action);

void drawTimeBar(const PanelFrame& frame, const Box2& box);
/// `corner` is its bottom left. `north` is as Hud::northAt() gives it.
void drawInsetMap(const PanelFrame& frame, glm::dvec2 corner, UiTexture& map, double north);
/// The reading under the pointer, which is at `spot`.
void drawReadout(const PanelFrame& frame, glm::dvec2 spot, bool crosshair);

/// The rows of the side column.
void drawLayers(const PanelFrame& frame);
void drawHistory(const PanelFrame& frame, const PointHistory& history);
void drawBuilding(const PanelFrame& frame, const Buildings::Description& building);

/// Returns whether it was asked to close.
bool drawHelp(Widgets& widgets, const Bindings& bindings, glm::dvec2 size, bool& gamepad);
/// Stacked upward from the bottom of `room`.
void drawNotices(Widgets& widgets, Notices& notices, const Box2& room);
void drawProgress(Widgets& widgets, const Reporter::Status& status, glm::dvec2 size);
/// Returns Confirm or Cancel, once a button is pressed.
std::optional<Action> drawQuestion(Widgets& widgets, const Bindings& bindings, const std::string& what, glm::dvec2 size,
                                   bool gamepad);

}  // namespace hw
