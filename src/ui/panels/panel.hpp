#pragma once

#include "input/bindings.hpp"
#include "ui/loader.hpp"
#include "ui/notices.hpp"
#include "ui/saver.hpp"
#include "ui/session.hpp"
#include "ui/widgets.hpp"

namespace hw {

class Toolbox;

/// What a panel sees, and where its commands go. Panels never change the state themselves.
struct PanelFrame {
    using Edit = std::function<void(Agenda&)>;

    Widgets& widgets;
    const Session& session;
    const Bindings& bindings;
    glm::dvec2 size;  ///< of the window, in points
    View view;
    std::vector<StateCommand>& commands;
    std::vector<Edit>& edits;
    TextFields& fields;
    Saver& saver;
    Document sceneFile;
    Document tourFile;
    Toolbox& toolbox;

    const Scene& scene() const { return session.scene(); }
    const FrameState& state() const { return session.controller().state(); }
    const Guide& guide() const { return session.guide(); }
    const Agenda& agenda() const { return guide().agenda(); }
    const std::vector<Place>& places() const { return *agenda().programme().places(); }
    void send(const StateCommand& command) const { commands.push_back(command); }
    void send(Action action) const { commands.emplace_back(command::Act{action, {}}); }
    /// An edit may throw InputError, which is shown.
    void edit(Edit change) const { edits.push_back(std::move(change)); }

    /// A captioned field. `set` is called as an edit, with the number that was typed.
    void number(const std::string& name, std::string_view caption, const Box2& box, double value, int decimals,
                std::function<void(Programme&, double)> set) const;
    /// The same for metres, which are shown and typed in the unit that is in use.
    void length(const std::string& name, const Box2& box, double metres,
                std::function<void(Programme&, double)> set) const;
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

/// What the planner is at, or where the tour is. Nothing if there is neither.
void drawGuideStatus(const PanelFrame& frame, const Box2& box);

/// The rows of the side column.
void drawFileRow(const PanelFrame& frame, const Document& document);
void drawWhatIfPanel(const PanelFrame& frame);
void drawFadeSwitch(const PanelFrame& frame);
void drawHistory(const PanelFrame& frame, const PointHistory& history);
void drawDepthPlot(const PanelFrame& frame, const std::vector<Probe>& steps);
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
