#pragma once

#include "marks/survey_desk.hpp"
#include "tablet/tablet_server.hpp"
#include "ui/ship_desk.hpp"
#include "whatif/desk.hpp"

namespace hw {

class Pen;
class Session;

/// The master's side of the tools: the operator's own use of them, the tablets, and what both put on the walls.
class Toolbox {
public:
    struct Listeners {
        std::function<void(const std::string&)> onEvent;  ///< on any thread
        /// With the link at the start and for each new secret, and whenever its code comes to be shown.
        std::function<void(const std::string& link, bool shown)> onLink;
    };

    /// With no `serve`, no port is opened. Throws InputError.
    Toolbox(DiskCache cache, const ServeOptions* serve, Listeners listeners);

    /// Once a frame. `shown` is the state whose water the screens have.
    void update(Session& session, const FrameState& shown, const Room& room);
    /// Returns a line for the user, which may be empty; or nothing if the action is not for the tools.
    std::optional<std::string> act(const command::Act& act);

    /// Of the layers that the master must work out.
    const SurveyDesk::Status& survey() const { return survey_; }

    ShipDesk& ships() { return ships_; }
    const ShipDesk& ships() const { return ships_; }

    Workshop& workshop() { return workshop_; }
    /// What a click does, or null for the history or building at the pointer.
    const Tool* tool() const { return tool_; }
    void chooseTool(const Tool* tool);

    WhatIfDesk& whatIf() { return whatIf_; }
    const WhatIfDesk& whatIf() const { return whatIf_; }
    /// What a click draws for the what-if, in place of using a tool.
    std::optional<ChangeKind> change() const { return change_; }
    void chooseChange(std::optional<ChangeKind> kind);

    /// Null unless tablets are served.
    TabletServer* server() { return server_.get(); }
    std::vector<DeviceStatus> devices() const { return devices_; }
    bool showsCode() const { return showsCode_; }
    void showCode(bool shown);
    void changeSecret();
    bool mayDrive = false;
    bool mayChange = false;

    /// Over all else in the window: the QR code, and its tags if it is the room.
    void drawSigns(const Pen& pen, glm::dvec2 size) const;

private:
    std::string nextOverlay();
    std::optional<std::string> actOnWhatIf(const command::Act& act, const Workshop::Stage& stage);

    Listeners listeners_;
    SurveyDesk desk_;
    SurveyDesk::Status survey_;
    WhatIfDesk whatIf_;
    ShipDesk ships_;
    std::optional<ChangeKind> change_;
    Workshop workshop_;
    std::unique_ptr<TabletServer> server_;
    std::vector<DeviceStatus> devices_;
    const Tool* tool_ = nullptr;
    bool showsCode_ = false;
    std::shared_ptr<const Markup> markup_;
    Room room_;
    std::vector<TagSpot> windowTags_;
    TagSet tags_;
};

}  // namespace hw
