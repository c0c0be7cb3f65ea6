#include "ui/stage.hpp"

#include <fmt/core.h>

#include <algorithm>

#include "core/error.hpp"
#include "ui/document.hpp"

namespace hw {
namespace {

/// What a new scene keeps of the last. If only layers were added, the viewer stays where and when they were.
FrameState carriedOver(const FrameState& fresh, const Scene& scene, const Session& last, bool sameRun) {
    FrameState state = last.controller().state();
    state.selectedBuilding.reset();
    state.places.reset();
    state.markup.reset();
    state.caption.clear();
    state.fade = 0;
    for (const auto layer : {&Layers::water, &Layers::buildings, &Layers::imagery, &Layers::objects, &Layers::places})
        state.layers.*layer = true;
    if (!sameRun) state.floodTime = fresh.floodTime;
    const Box2& was = last.scene().bounds;
    const bool sameArea = was.overlaps(scene.bounds) && glm::length(scene.bounds.size()) > glm::length(was.size()) / 2;
    if (!sameRun || !sameArea || !(scene.crs == last.scene().crs)) {
        state.head = fresh.head;
        state.figures.clear();
        state.section = fresh.section;
    }
    return state;
}

}  // namespace

Stage::Stage(const ViewerOptions& options, const DiskCache& cache, Loader& loader, Toolbox& toolbox, Notices& notices,
             Hooks hooks)
    : options_(options),
      cache_(cache),
      loader_(loader),
      toolbox_(toolbox),
      notices_(notices),
      hooks_(std::move(hooks)),
      follower_(cache, static_cast<double>(options.size.x) / options.size.y, options.verticalFovRadians, hooks_.warn) {}

std::optional<Reporter::Status> Stage::loading() const {
    return opening_ ? opening_->guide().agenda().activity().value_or(Reporter::Status()) : loader_.status();
}

void Stage::keepEdits() {
    if (!session_) return;
    for (const Document& document : {session_->sceneFile(), session_->tourFile()})
        keepUnsaved(document, *session_->scene().reporter);
}

void Stage::adopt(Loader::Opened opened) {
    const Scene& scene = *opened.scene;
    const bool sameRun = session_ && opened.request.paths == session_->request().paths;
    FrameState state = opened.state;
    state.quality = hooks_.defaultQuality();
    state = session_ ? carriedOver(state, scene, *session_, sameRun) : options_.adjust(state, scene);
    if (!session_ && !options_.overlay.empty())
        findField(fieldsOf(scene), OverlayChoice::parse(options_.overlay).field);
    Controller controller(opened.scene, state, opened.state.head, options_.holdWaveClock);
    // A run that nobody has chosen a moment of plays.
    const bool chosen = scene.openingTime || (!session_ && options_.paused);
    if (sameRun ? session_->controller().playback().playing() : !chosen)
        controller.apply(command::Act{Action::PlayPause, {}});

    auto next = sessionOf(std::move(opened.request), std::move(controller));
    Guide& guide = next->guide();
    if (sameRun && scene.crs == session_->scene().crs) {
        guide.agenda().programme() = session_->guide().agenda().programme().carriedTo(opened.scene);
    } else if (session_) {
        keepEdits();
    } else {
        if (!options_.tourFile.empty()) guide.agenda().openTour(options_.tourFile);
        if (options_.tour || !options_.tourFile.empty()) guide.openOnTour(options_.paused);
        if (!options_.place.empty()) guide.openOnPlace(options_.place);
    }
    toolbox_.whatIf().open(opened.scene, sameRun && scene.crs == session_->scene().crs);
    if (!session_ && !options_.whatIf.empty()) toolbox_.whatIf().showSaved(options_.whatIf);
    if (guide.opening()) {
        opening_ = std::move(next);
    } else {
        show(std::move(next));
    }
}

/// All stays as it was, but that someone who was at the last step is taken on to the new last.
void Stage::follow() {
    const Guide::Phase phase = session_->guide().phase();
    const bool led = phase != Guide::Phase::Free && phase != Guide::Phase::Arrived;
    if (led || session_->moving() || loader_.status() || session_->scene().flood->info().isLive()) return;
    auto grown = follower_.update(session_->request(), session_->scene());
    if (!grown) return;
    const Controller& was = session_->controller();
    FrameState state = was.state();
    const std::vector<double>& times = grown->scene->flood->info().times;
    if (state.floodTime >= session_->scene().flood->info().times.back()) state.floodTime = times.back();
    toolbox_.whatIf().open(grown->scene, true);
    hooks_.tell(fmt::format("The run now has {} steps.", times.size()));
    succeed(grown->scene, grown->scene, state, grown->state.head, was.playback().playing());
}

/// A simulation plays from its start, and time stays where it is on the way back to the model.
void Stage::followWhatIf() {
    WhatIfDesk& desk = toolbox_.whatIf();
    if (const std::string fault = desk.update(); !fault.empty()) {
        // A script has nobody to tell.
        if (options_.frames) throw InputError(fault);
        notices_.add(Notice::Kind::Error, fault);
        if (options_.onWarning) options_.onWarning(fault);
    }
    Programme& programme = session_->guide().agenda().programme();
    if (auto edited = desk.board().toSave(); edited != programme.scenarios().value_or(desk.opened()))
        programme.setScenarios(std::move(edited), desk.opened());
    const std::shared_ptr<const Scene> scene = desk.scene();
    if (scene == session_->controller().sharedScene()) return;
    FrameState state = session_->controller().state();
    state.markup.reset();
    state.caption.clear();
    state.fade = 0;
    if (!scene->compared.flood) state.layers.swipe = state.layers.difference = false;
    const FloodSource& run = scene->flood->source();
    const bool starts = run.info().isLive() && !run.isComplete();
    if (starts) state.floodTime = run.info().times.front();
    succeed(scene, desk.model(), state, session_->controller().overview(), starts);
}

/// Shows another run of the same place, keeping the camera, the edits, the marks and the panels.
void Stage::succeed(const std::shared_ptr<const Scene>& scene, const std::shared_ptr<const Scene>& model,
                    const FrameState& state, const Pose& overview, bool playing) {
    Controller controller(scene, state, overview, options_.holdWaveClock);
    constexpr std::array cameras{Action::OrbitCamera, Action::FlyCamera, Action::WalkCamera, Action::MapCamera};
    controller.apply(command::Act{cameras.at(static_cast<std::size_t>(session_->controller().camera().mode())), {}});
    if (playing) controller.apply(command::Act{Action::PlayPause, {}});
    auto next = sessionOf(session_->request(), std::move(controller), model);
    next->guide().agenda().programme() = session_->guide().agenda().programme().carriedTo(model);
    hooks_.giveDevice(*next);
    next->inheritTiles(*session_);
    toolbox_.workshop().carryTo(scene);
    show(std::move(next), true);
}

std::unique_ptr<Session> Stage::sessionOf(SceneRequest request, Controller controller,
                                          const std::shared_ptr<const Scene>& planned) {
    auto session = std::make_unique<Session>(std::move(request), std::move(controller), cache_, planned);
    if (options_.walls) session->limitQuality(hooks_.defaultQuality());
    return session;
}

void Stage::show(std::unique_ptr<Session> next, bool keepsPanels) {
    if (session_) retiring_ = std::jthread([work = session_->retire()]() mutable { work.reset(); });
    const bool first = !session_;
    session_ = std::move(next);
    toolbox_.workshop().show(session_->controller().sharedScene(), session_->shown());
    if (first && !options_.overlay.empty())
        toolbox_.workshop().chooseOverlay(Workshop::host, OverlayChoice::parse(options_.overlay));
    if (!keepsPanels) hooks_.onNewScene(session_->scene());
}

void Stage::takeDropped(std::vector<std::filesystem::path> files) {
    if (const auto tour = std::ranges::find_if(files, holdsTour); tour != files.end()) {
        droppedTour_ = *tour;
        std::erase_if(files, holdsTour);
    }
    if (!files.empty()) loader_.open(session_->request(), std::move(files));
}

void Stage::update(std::vector<std::filesystem::path> dropped, std::optional<bool> answer) {
    try {
        if (session_) takeDropped(std::move(dropped));
        if (auto opened = loader_.take()) adopt(std::move(*opened));
        if (options_.follow && session_) follow();
        if (answer) loader_.answer(*answer);
    } catch (const std::exception& error) {
        if (!session_) throw;
        droppedTour_.clear();
        notices_.add(Notice::Kind::Error, error.what());
    }
    if (session_) followWhatIf();
}

void Stage::plan(const Screens& screens) {
    if (opening_) {
        opening_->guide().update(screens);
        if (!opening_->guide().opening()) show(std::move(opening_));
    }
    if (!session_) return;
    try {
        if (!droppedTour_.empty() && !loader_.status() && !loader_.question()) {
            session_->apply(command::Act{Action::EndTour});
            session_->tourFile().read(std::exchange(droppedTour_, {}));
        }
        session_->guide().update(screens);
    } catch (const std::exception& error) {
        notices_.add(Notice::Kind::Error, error.what());
        if (options_.headless && options_.onWarning) options_.onWarning(error.what());
    }
    for (const std::string& news : session_->guide().agenda().takeNews()) notices_.add(Notice::Kind::News, news);
}

}  // namespace hw
