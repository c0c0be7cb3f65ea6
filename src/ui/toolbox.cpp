#include "ui/toolbox.hpp"

#include <algorithm>

#include "tablet/requests.hpp"
#include "ui/markup_pen.hpp"
#include "ui/pane_painter.hpp"
#include "ui/session.hpp"

namespace hw {

Toolbox::Toolbox(DiskCache cache, const ServeOptions* serve, Listeners listeners)
    : listeners_(std::move(listeners)), desk_(cache), whatIf_(cache), workshop_(std::move(cache)) {
    if (serve == nullptr) return;
    server_ = std::make_unique<TabletServer>(*serve, workshop_, makePanePainter, listeners_.onEvent);
    mayDrive = serve->mayDrive;
    mayChange = serve->mayChange;
    showsCode_ = serve->showsCode;
    listeners_.onLink(server_->link(), showsCode_);
}

void Toolbox::showCode(bool shown) {
    if (!server_ || std::exchange(showsCode_, shown) == shown) return;
    if (shown) listeners_.onLink(server_->link(), true);
}

void Toolbox::chooseTool(const Tool* tool) {
    if (tool != nullptr) chooseChange(std::nullopt);
    tool_ = tool;
}

void Toolbox::chooseChange(std::optional<ChangeKind> kind) {
    if (std::exchange(change_, kind) != kind) whatIf_.board().abandon();
    if (kind) tool_ = nullptr;
}

void Toolbox::changeSecret() {
    server_->devices().changeSecret();
    listeners_.onLink(server_->link(), showsCode_);
}

void Toolbox::update(Session& session, const FrameState& shown, const Room& room) {
    workshop_.show(session.controller().sharedScene(), shown);
    survey_ = desk_.update(session.controller().sharedScene(), shown);
    LayerFindings findings = survey_.findings;
    if (!findings.buildings && shown.layers.buildings && whatIf_.scene() == session.controller().sharedScene())
        findings.buildings = whatIf_.status().tally.paint;
    ships_.update(session.controller().sharedScene(), shown);
    survey_.pending = survey_.pending || (ships_.pending() && !session.controller().playback().playing());
    if (!findings.surface) findings.surface = ships_.shoals();
    workshop_.post(std::move(findings), whatIf_.news().sketch, ships_.shipping());
    Markup markup = workshop_.onWalls();
    if (server_) {
        if (std::exchange(room_, room).layout != room.layout)
            windowTags_ = room.measured ? std::vector<TagSpot>() : tagSpots(*room.layout);
        tags_ = server_->show({room, session.controller().playback().playing() || session.guide().playsTime(), mayDrive,
                               mayChange, whatIf_.news()});
        devices_ = server_->devices().list(Devices::Clock::now());
        for (const StateCommand& command : server_->takeCommands()) session.apply(command);
        for (const WhatIfAsk& ask : server_->takeAsks()) {
            if (std::string line = whatIf_.ask(ask); !line.empty()) session.guide().agenda().tell(std::move(line));
        }
        if (showsCode_) markup.joinLink = server_->link();
    }
    if (markup == Markup()) {
        markup_.reset();
    } else if (!markup_ || *markup_ != markup) {
        markup_ = std::make_shared<const Markup>(std::move(markup));
    }
    session.apply(command::Annotate{markup_, tags_});
}

std::string Toolbox::nextOverlay() {
    const auto fields = workshop_.stage().fields;
    const auto shown = workshop_.overlayFor(Workshop::host);
    const bool own = shown && shown->owner.person == Workshop::host;
    const auto next = own ? std::ranges::find(*fields, shown->choice.field, &Field::name) + 1 : fields->begin();
    workshop_.chooseOverlay(Workshop::host,
                            next < fields->end() ? std::optional(OverlayChoice{next->name}) : std::nullopt);
    return next < fields->end() ? "Overlay: " + next->title : "No overlay.";
}

std::optional<std::string> Toolbox::actOnWhatIf(const command::Act& act, const Workshop::Stage& stage) {
    using Step = WhatIfAsk::Step;
    if (change_ && act.action == Action::Inspect) {
        const auto point = askAlong(stage, rayAlong(stage.state.head, act.aim), *change_);
        return point ? whatIf_.ask(*point) : "Point at the ground or the water.";
    }
    switch (act.action) {
        case Action::ToggleWhatIf:
            return whatIf_.ask({whatIf_.news().shown ? Step::Hide : Step::Show});
        case Action::NextChange: {
            constexpr std::array lines{"Barrier: mark each corner, and the last one twice.",
                                       "Breach: mark each side of it.", "Pour: mark the spot.",
                                       "Area: mark two opposite corners.", "Nothing is being drawn."};
            const std::size_t next = change_ ? static_cast<std::size_t>(*change_) + 1 : 0;
            chooseChange(next + 1 < lines.size() ? std::optional(static_cast<ChangeKind>(next)) : std::nullopt);
            return lines.at(next);
        }
        case Action::UndoChange:
        case Action::RedoChange:
            return whatIf_.ask({act.action == Action::UndoChange ? Step::Undo : Step::Redo});
        case Action::RaiseCrest:
        case Action::LowerCrest:
            return whatIf_.moveCrest(act.action == Action::RaiseCrest ? 1 : -1, stage.state.unit);
        default:
            return std::nullopt;
    }
}

std::optional<std::string> Toolbox::act(const command::Act& act) {
    const Workshop::Stage stage = workshop_.stage();
    if (!stage.scene) return std::nullopt;
    if (auto line = actOnWhatIf(act, stage)) return line;
    switch (act.action) {
        case Action::Inspect:
            if (tool_ == nullptr) return std::nullopt;
            return workshop_.use(Workshop::host, *tool_, rayAlong(stage.state.head, act.aim));
        case Action::NextTool: {
            const auto next = tool_ == nullptr ? allTools().begin() : std::ranges::find(allTools(), tool_) + 1;
            chooseTool(next == allTools().end() ? nullptr : *next);
            return tool_ == nullptr ? "No tool." : "Tool: " + tool_->info().title;
        }
        case Action::GoBehind: {
            // With one button, the last thing along the ray is followed by the first.
            const bool atEnd = !workshop_.step(Workshop::host, 1).empty();
            return atEnd && !workshop_.step(Workshop::host, -1000).empty() ? "There is nothing behind it." : "";
        }
        case Action::RemoveMark:
            workshop_.remove(Workshop::host);
            return "";
        case Action::NextOverlay:
            return nextOverlay();
        case Action::ToggleJoinCode:
            showCode(!showsCode_);
            return server_ ? "" : "Start with --serve PORT to let tablets join.";
        default:
            return std::nullopt;
    }
}

void Toolbox::drawSigns(const Pen& pen, glm::dvec2 size) const {
    if (!windowTags_.empty()) drawTags(pen, windowTags_, tags_, windowTags_.front().screen, size);
    if (showsCode_) drawJoinCode(pen, server_->link(), size);
}

}  // namespace hw
