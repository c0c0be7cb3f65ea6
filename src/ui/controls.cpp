#include "ui/controls.hpp"

#include "core/error.hpp"
#include "core/text.hpp"
#include "input/gamepad.hpp"
#include "ui/room/console.hpp"
#include "ui/toolbox.hpp"

namespace hw {
namespace {

/// Between the cards that reach down the window's sides, above one that stands in their place, and clear of the scale
/// bar.
Box2 roomForNotices(const std::vector<Box2>& cards, glm::dvec2 size, double bottomInset) {
    constexpr double scaleBarWidth = 240;
    constexpr double gap = 8;
    const double middle = size.x / 2;
    Box2 room{{scaleBarWidth, 0}, size - glm::dvec2(scaleBarWidth, theme::margin + 6 + bottomInset)};
    for (const Box2& card : cards) {
        if (card.max.y < 0.4 * size.y) continue;
        if (card.max.x < middle) room.min.x = std::max(room.min.x, card.max.x + gap);
        if (card.min.x > middle) room.max.x = std::min(room.max.x, card.min.x - gap);
        if (card.contains({middle, room.max.y - gap}) && card.min.y > 0.6 * size.y) room.max.y = card.min.y - gap;
    }
    return room;
}

}  // namespace

Controls::Controls(Window& window, Overlay& overlay, const Bindings& bindings, Loader& loader, Notices& notices,
                   Reporter& reporter, Toolbox& toolbox, Walls* walls)
    : window_(window),
      fonts_(overlay.fonts()),
      loader_(loader),
      notices_(notices),
      reporter_(reporter),
      toolbox_(toolbox),
      gui_(overlay, window.handle()),
      saver_(notices),
      mapper_(bindings),
      console_(walls != nullptr ? std::make_unique<Console>(*walls, notices, saver_, fields_) : nullptr),
      panels_(console_ ? Console::topInset : 0) {
    loadPadMappings(reporter);
}

Controls::~Controls() {
    if (console_ && !saver_.quits()) keepUnsaved(console_->document(), reporter_);
}

bool Controls::showsRoom() const {
    // A screenshot is of the scene.
    return console_ && console_->roomShown() && !screenshotWanted_;
}

void Controls::drawRoom(gpu::Device& device, gpu::Frame& frame, Session& session) {
    console_->drawPictures(device, frame, session);
}

bool Controls::typing() const {
    return panels_.typing() || fields_.typing();
}

std::vector<Document> Controls::unsavedDocuments(Session* session) {
    std::vector<Document> documents;
    if (session != nullptr) documents = {session->sceneFile(), session->tourFile()};
    if (console_) documents.push_back(console_->document());
    std::erase_if(documents, [](const Document& document) { return !document.unsaved; });
    return documents;
}

std::optional<Document> Controls::documentInFront(Session* session) {
    if (console_ && console_->roomShown()) return console_->document();
    if (session != nullptr && (panels_.side() == Panels::Side::Places || panels_.side() == Panels::Side::WhatIf))
        return session->sceneFile();
    if (session != nullptr && panels_.side() == Panels::Side::Tour) return session->tourFile();
    return std::nullopt;
}

void Controls::takeSaveKeys(const std::vector<InputEvent>& events, Session* session) {
    const ImGuiIO& io = ImGui::GetIO();
    const auto isS = [](const InputEvent& event) {
        const auto* key = std::get_if<KeyEvent>(&event);
        return key != nullptr && key->down && Window::keyCap(key->key) == "S";
    };
    if (!io.KeyCtrl || io.WantTextInput || ImGui::IsMouseDown(0) || saver_.asking() ||
        std::ranges::none_of(events, isS))
        return;
    const std::optional<Document> front = documentInFront(session);
    const std::vector<Document> unsaved = unsavedDocuments(session);
    if (!io.KeyShift) {
        saver_.save(front && front->unsaved ? std::vector{*front} : unsaved);
    } else if (front || !unsaved.empty()) {
        saver_.saveAs(front ? *front : unsaved.back());
    } else if (console_ || session != nullptr) {
        saver_.saveAs(console_ ? console_->document() : session->sceneFile());
    }
}

void Controls::guardClosing(Session* session) {
    if (window_.closing() && !saver_.mayQuit(unsavedDocuments(session))) window_.stayOpen();
    if (saver_.quits()) window_.close();
}

void Controls::sceneChanged(const Scene& scene) {
    panels_ = Panels(console_ ? Console::topInset : 0);
    saver_.cancel();
    window_.setTitle(printable(scene.name) + " - Highwater");
}

void Controls::skip(const InputFrame& input, Session* session) {
    skipped_.insert(skipped_.end(), input.events.begin(), input.events.end());
    guardClosing(session);
}

void Controls::cancel(Session* session) {
    if (loader_.question()) {
        answer_ = false;
    } else if (saver_.asking()) {
        saver_.cancel();
    } else if (toolbox_.showsCode()) {
        toolbox_.showCode(false);
    } else if (helpShown_) {
        helpShown_ = false;
    } else if (session != nullptr && loader_.status()) {
        loader_.cancel();
    } else if (notices_.dismissAll() || (console_ && console_->cancel())) {
        return;
    } else if (toolbox_.change()) {
        toolbox_.chooseChange(std::nullopt);
    } else if (session != nullptr && panels_.side() == Panels::Side::Inspector) {
        session->apply(command::SelectBuilding{});
    } else if (panels_.side() != Panels::Side::None) {
        panels_.show(Panels::Side::None);
    } else if (toolbox_.tool() != nullptr) {
        toolbox_.chooseTool(nullptr);
    } else if (!panelsShown_) {
        panelsShown_ = true;
    } else if (window_.fullscreen() && !mapper_.gamepadInUse()) {
        window_.toggleFullscreen();
    }
}

bool Controls::act(Action action, Session* session) {
    switch (action) {
        case Action::Search:
            panelsShown_ = true;
            helpShown_ = false;
            if (console_) console_->showRoom(false);
            if (console_) console_->hideNodes();
            if (session != nullptr) panels_.show(Panels::Side::Search);
            return true;
        case Action::TogglePanels:
            panelsShown_ = !panelsShown_;
            panels_.show(Panels::Side::None);
            return true;
        case Action::Screenshot:
            screenshotWanted_ = true;
            return true;
        case Action::Fullscreen:
            window_.toggleFullscreen();
            return true;
        case Action::Help:
            helpShown_ = !helpShown_;
            helpForGamepad_ = mapper_.gamepadInUse();
            return true;
        case Action::Confirm:
            if (loader_.question()) answer_ = true;
            return true;
        case Action::Cancel:
            cancel(session);
            return true;
        case Action::Quit:
            window_.close();
            return true;
        default:
            return false;
    }
}

void Controls::carryOut(const PanelFrame::Edit& edit, Session& session) {
    try {
        edit(session.guide().agenda());
    } catch (const InputError& error) {
        notices_.add(Notice::Kind::Warning, std::string("Not applied. ") + error.what());
    }
}

void Controls::carryOut(const StateCommand& command, Session* session) {
    StateCommand meant = command;
    auto* const asked = std::get_if<command::Act>(&meant);
    if ((asked != nullptr && act(asked->action, session)) || session == nullptr) return;
    if (asked != nullptr && asked->action == Action::Inspect) {
        asked->action = panels_.clickAction();
        panelsShown_ = true;
        if (asked->action == Action::Inspect && toolbox_.change()) {
            panels_.show(Panels::Side::WhatIf);
        } else if (asked->action == Action::Inspect) {
            panels_.show(toolbox_.tool() != nullptr ? Panels::Side::Tools : Panels::Side::None);
        }
    }
    const auto said = asked != nullptr ? toolbox_.act(*asked) : std::nullopt;
    if (const std::string line = said ? *said : session->apply(meant); !line.empty())
        notices_.add(Notice::Kind::News, line);
}

void Controls::drawDialogs(Widgets& widgets, glm::dvec2 size, const WindowStatus& status,
                           std::vector<StateCommand>& commands) {
    saver_.drawDialog(widgets, fields_, size);
    drawNotices(widgets, notices_, roomForNotices(widgets.cards(), size, hudOptions_.bottomInset));
    if (status.loading) drawProgress(widgets, *status.loading, size);
    if (const auto& question = loader_.question()) {
        const auto answer =
            drawQuestion(widgets, mapper_.bindings(), printable(question->text), size, mapper_.gamepadInUse());
        if (answer) commands.emplace_back(command::Act{*answer, {}});
    } else if (helpShown_) {
        helpShown_ = !drawHelp(widgets, mapper_.bindings(), size, helpForGamepad_);
    }
}

void Controls::drawPanels(const PanelFrame& frame, Session& session, Hud& hud, bool pointerTaken) {
    hudOptions_.bottomInset = Panels::bottomInset(session.scene());
    if (console_ && console_->roomShown()) return Panels::drawTime(frame);
    const bool pad = mapper_.gamepadInUse();
    const auto pixel = (pointerTaken && !pad) || helpShown_ ? std::nullopt : mapper_.pointer(frame.view);
    const bool reads = pixel && session.report().waterShown && !session.controller().camera().flight() &&
                       session.guide().phase() != Guide::Phase::Flying && !session.guide().playing();
    session.analyst().point(reads ? std::optional(frame.view.rayThrough(*pixel)) : std::nullopt, session.shown());
    panels_.draw(frame, session.analyst(), notices_,
                 pixel ? std::optional(*pixel / double{fonts_.pixelsPerPoint()}) : std::nullopt, pad,
                 hud.northAt(session.scene(), frame.view.eye));
}

void Controls::drawConsole(Widgets& widgets, const InputFrame& input, glm::dvec2 size, Session* session,
                           double seconds) {
    // The nodes and the scene's side panels take the same column, and the one opened last has it.
    if (panels_.side() != Panels::Side::None) console_->hideNodes();
    const bool toolbar = session != nullptr && panelsShown_ && !console_->roomShown();
    console_->draw(widgets, input.events, size, {toolbar ? Console::topInset : 0, hudOptions_.bottomInset}, seconds);
    if (panels_.side() == Panels::Side::None || !(console_->nodesShown() || console_->roomShown())) return;
    if (session != nullptr) session->apply(command::SelectBuilding{});
    panels_.show(Panels::Side::None);
}

void Controls::update(const InputFrame& input, Session* session, Hud& hud, WindowStatus& status,
                      double verticalFovRadians, double seconds) {
    skip(input, session);
    const InputFrame all{std::exchange(skipped_, {}), input.pads};
    const auto viewNow = [&] {
        return View::centred(session != nullptr ? session->controller().state().head : Pose(), status.size,
                             verticalFovRadians);
    };
    const bool pointerTaken = gui_.beginFrame(all.events, status.size, seconds);
    const MappedInput mapped = mapper_.map(all, {viewNow(), seconds, pointerTaken, typing()});
    for (const std::string& notice : mapped.notices) notices_.add(Notice::Kind::News, notice);
    for (const StateCommand& command : mapped.commands) carryOut(command, session);

    Widgets widgets(fonts_);
    std::vector<StateCommand> commands;
    const double scale = fonts_.pixelsPerPoint();
    const glm::dvec2 size = glm::floor(glm::dvec2(status.size) / scale);
    hudOptions_ = {};
    fields_.beginFrame();
    std::vector<PanelFrame::Edit> edits;
    if (session != nullptr && panelsShown_) {
        drawPanels({widgets, *session, mapper_.bindings(), size, viewNow(), commands, edits, fields_, saver_,
                    session->sceneFile(), session->tourFile(), toolbox_},
                   *session, hud, pointerTaken);
        for (const PanelFrame::Edit& edit : edits) carryOut(edit, *session);
    }
    if (console_) drawConsole(widgets, all, size, session, seconds);
    takeSaveKeys(all.events, session);
    drawDialogs(widgets, size, status, commands);
    toolbox_.drawSigns(widgets.topPen(), glm::dvec2(status.size) / scale);
    hudOptions_.panels = widgets.cards();
    for (const StateCommand& command : commands) carryOut(command, session);

    using Keyboard = Window::Keyboard;
    const Keyboard keyboard = typing() ? Keyboard::Typing : Keyboard::Commands;
    const bool awaited = panels_.awaitsKeyboard() || fields_.awaitsKeyboard();
    window_.setKeyboard(awaited ? Keyboard::Held : keyboard);
    guardClosing(session);
    status.help = helpShown_;
    status.typing = typing();
    status.controls = widgets.controls();
}

}  // namespace hw
