#include "headless.hpp"

#include <fmt/core.h>

#include <chrono>
#include <future>
#include <thread>

#include "console.hpp"
#include "core/error.hpp"
#include "input/nmea_feed.hpp"
#include "marks/layer_drawings.hpp"
#include "marks/sea_notes.hpp"
#include "marks/surveyor.hpp"
#include "planner/planning.hpp"
#include "scene/probe.hpp"
#include "scene_options.hpp"
#include "state/aboard.hpp"
#include "state/opening_state.hpp"
#include "ui/hud_painter.hpp"
#include "values.hpp"
#include "wall/signs.hpp"
#include "whatif/trial.hpp"

namespace hw {

Headless::Headless(const SceneRequest& request, const ViewOptions& options, std::shared_ptr<const Layout> layout)
    : options_(options) {
    // The driver loads while the files are read.
    auto canvas = std::async(std::launch::async, [&] { return std::make_unique<gpu::Canvas>(options.size); });
    scene_ = openOnConsole(options.appliedTo(request));
    if (!options.whatIf.empty()) simulate();
    state = options.appliedTo(openingState(*scene_, options.aspect(), options.verticalFovRadians), *scene_);
    if (options.tour || !options.place.empty()) plan({std::move(layout), options.aspect(), options.verticalFovRadians});
    if (!options.overlay.empty()) fields_ = fieldsOf(*scene_);
    if (!options.layers.ships.nmea.empty()) listen();
    canvas_ = canvas.get();
    signs_ = std::make_unique<Signs>(canvas_->device());
    state.quality = options.quality.value_or(defaultQuality(canvas_->device()));
    paint();
    if (state.voyage.rides && !findShown(*scene_, state, state.voyage.vessel))
        throw InputError("--ride: that vessel is not in the scene at this time. highwater vessels gives its times.");
}

Headless::~Headless() = default;

void Headless::simulate() {
    Reporter& reporter = *scene_->reporter;
    const ProgressLine line(reporter);
    const std::vector<Scenario> saved = savedScenarios(*scene_);
    std::size_t index = 0;
    blamingFlag("--what-if", [&] { index = findScenario(saved, options_.whatIf); });
    Trial trial(scene_, SimulationPlan::read(*scene_, DiskCache::ofUser(), reporter), saved[index]);
    scene_ = trial.scene();
    const FloodSource& run = scene_->flood->source();
    const auto steps = static_cast<double>(run.info().times.size());
    while (!trial.finished())
        trial.advance([&] { reporter.progress("Simulating", static_cast<double>(run.stepsReady()) / steps); });
    fates_ = trial.tally().paint;
}

void Headless::plan(const Screens& screens) {
    Reporter& reporter = *scene_->reporter;
    const ProgressLine line(reporter);
    std::optional<Planning> planning;
    const auto planned = [&]() -> const Planning& {
        if (!planning) planning = preparePlanning(scene_, DiskCache::ofUser(), reporter);
        return *planning;
    };
    // Where the scene has its own, a slip in a name is found before the run is read.
    const std::vector<Place>& places = scene_->places.empty() ? planned().places : scene_->places;
    if (scene_->places.empty()) state.places = std::make_shared<const std::vector<Place>>(places);
    Tour tour;
    if (!options_.tour) {
        blamingFlag("--place", [&] { tour.stops = {{.place = places[findPlace(places, options_.place)]}}; });
    } else if (options_.tourFile.empty()) {
        tour = tourOfPlaces(*scene_, planned().grid->peak(), places);
    } else {
        tour = readTour(options_.tourFile, *scene_, places, reporter);
    }
    if (options_.moment.given()) tour.holdFloodTime();
    const VisibilityGrid& grid = *planned().grid;
    reporter.progress("Planning the views");
    const Timeline timeline(tour, state, grid, scene_->viewSettings, screens, reporter);
    timeline.apply(0, state);
    if (options_.tour) tour_ = timeline;
}

void Headless::listen() {
    if (!scene_->crs.known()) throw InputError("--nmea: the scene has no place on Earth. Give the flood's --crs.");
    const NmeaFeed feed(NmeaFeed::Address::parse(options_.layers.ships.nmea), printLine);
    std::this_thread::sleep_for(std::chrono::duration<double>(options_.layers.ships.listenSeconds));
    live_ = std::make_shared<const Fleet>(feed.fleet(Transform(Crs::lonLat(), scene_->crs), scene_->bounds));
    if (live_->vessels.empty())
        scene_->reporter->warn("--nmea: no vessel was heard within the scene. --nmea-wait listens longer.");
}

void Headless::noteShips(Markup& markup) {
    markup.shipping = {state.voyage.vessel, live_};
    if (live_) state.markup = std::make_shared<const Markup>(Markup{.shipping = markup.shipping});
    if (scene_->fleet || live_) holdSteps(*scene_, state.floodTime);
    if (const auto ridden = state.voyage.rides ? findShown(*scene_, state, state.voyage.vessel) : std::nullopt)
        state.head = viewFromBridge(*scene_, *ridden, state.floodTime);
    if (!markup.findings.surface) markup.findings.surface = paintShoals(*scene_, state);
    if (!wantsSeaNotes(*scene_, state)) return;
    if (!waters_) waters_ = std::make_unique<Waters>(scene_);
    markup.shipping.notes = std::make_shared<const SeaNotes>(noteSea(*waters_, state));
}

void Headless::paint() {
    Markup markup{.air = state.air};
    if (state.layers.section) markup.section = state.section;
    if (!options_.overlay.empty()) {
        blamingFlag("--overlay", [&] {
            markup.paint = painter_
                               .paint(*scene_, fields_, OverlayChoice::parse(options_.overlay), state.floodTime,
                                      DiskCache::ofUser())
                               .paint;
        });
    }
    if (const SurveyOrder order(*scene_, state); order.wantsAnything()) {
        if (!surveyor_) surveyor_ = std::make_unique<Surveyor>(scene_, DiskCache::ofUser());
        std::optional<ProgressLine> line;
        markup.findings = surveyor_->survey(order, [&](double fraction) {
            if (!line) line.emplace(*scene_->reporter);
            scene_->reporter->progress("Reading the run for the layers", fraction);
        });
    }
    if (!markup.findings.buildings && state.layers.buildings) markup.findings.buildings = fates_;
    noteShips(markup);
    state.markup = markup == Markup() ? nullptr : std::make_shared<const Markup>(std::move(markup));
}

void Headless::seek(double tourSeconds) {
    const Timeline& timeline = tour_.value();
    if (tourSeconds > timeline.seconds() + 0.1) {
        throw InputError(
            fmt::format("--tour-time: the tour is over by then. Use a time from 0 to {:.1f} s.", timeline.seconds()));
    }
    timeline.apply(tourSeconds, state);
    state.waveClock = options_.clock.value_or(tourSeconds);
    paint();
}

void Headless::prepare(const FrameState& later) {
    renderer().prepare(later, View::centred(later.head, options_.size, options_.verticalFovRadians));
}

Renderer& Headless::renderer() {
    if (!renderer_) renderer_ = std::make_unique<Renderer>(canvas_->device(), scene_, options_.budget());
    return *renderer_;
}

DrawReport Headless::draw(Loading loading, bool timePasses) {
    Renderer& drawer = renderer();
    paint();
    if (hasHud(*scene_, state) && !hud_) hud_ = std::make_unique<HudPainter>(canvas_->device());
    const View seen = view();
    DrawReport report;
    const auto record = [&](gpu::Frame& frame, gpu::Image& picture) {
        const auto start = std::chrono::steady_clock::now();
        report = drawer.draw(frame, state, seen, picture, loading);
        FrameState shown = state;
        shown.floodTime = report.floodTime;
        if (const Drawing drawing = annotationsOf({*scene_, shown}); !drawing.isBlank())
            signs_->drawMarks({frame, picture, seen.size}, seen, seen, drawing);
        signs_->drawFade({frame, picture, seen.size}, state.fade);
        if (hasHud(*scene_, state)) hud_->draw(frame, *scene_, shown, seen, picture);
        recordingSeconds_ = std::chrono::duration<double>(std::chrono::steady_clock::now() - start).count();
    };
    canvas_->draw(record, timePasses);
    return report;
}

void Headless::warnIfEyeIsBuried() const {
    const glm::dvec3 eye = state.head.position;
    const Probe here = probe(*scene_, eye, state.floodTime);
    const auto top = here.wet && state.layers.water ? here.level : here.ground;
    if (!top || eye.z >= *top) return;
    scene_->reporter->warn(fmt::format("The eye is under the {}, which is at {:.2f} m there. Raise --eye.",
                                       top == here.ground ? "ground" : "water", *top));
}

}  // namespace hw
