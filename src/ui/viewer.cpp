#include "ui/viewer.hpp"

#include <algorithm>
#include <chrono>
#include <cmath>

#include "core/error.hpp"
#include "core/interrupts.hpp"
#include "gpu/fault.hpp"
#include "ui/controls.hpp"
#include "ui/hud.hpp"
#include "ui/hud_painter.hpp"
#include "ui/markup_pen.hpp"
#include "ui/presenter.hpp"
#include "ui/screenshots.hpp"
#include "ui/stage.hpp"
#include "ui/toolbox.hpp"
#include "ui/walls.hpp"

namespace hw {
namespace {

using Clock = std::chrono::steady_clock;

/// After a stall, the camera and the clock go on from where they were.
constexpr double longestFrameSeconds = 0.5;
constexpr Rgba backdrop{28, 38, 50, 255};

/// The desktop's scale, or more on a large screen, but never so much that the panels do not fit. It moves in steps,
/// because each change makes the glyphs again.
float scaleFor(glm::ivec2 size, double desktopScale, std::optional<double> asked) {
    const double fits = std::min(size.x / 880.0, size.y / 560.0);
    const double scale = std::min(asked.value_or(std::max(desktopScale, size.y / 860.0)), fits);
    return static_cast<float>(std::clamp(std::floor(scale * 8 + 0.01) / 8, 0.5, 6.0));
}

/// What is made anew with the device.
struct Graphics {
    explicit Graphics(const Window* window) : presenter(window), overlay(presenter.device()) {}

    Presenter presenter;
    Overlay overlay;
};

class Viewer {
public:
    explicit Viewer(const ViewerOptions& options);
    ~Viewer();
    Viewer(const Viewer&) = delete;
    Viewer& operator=(const Viewer&) = delete;
    void run();

private:
    void warn(const std::string& warning);
    void tell(const std::string& event);
    std::unique_ptr<Walls> openWalls();
    void openGraphics();
    /// After a fault of the GPU. The scene, the camera, the edits, the walls and the tablets are not touched.
    void reopenGraphics();
    gpu::Device& device() { return graphics_->presenter.device(); }
    bool ended() const;
    Stage::Hooks hooks();
    Session* session() const { return stage_.session(); }
    void takeScene();
    void plan(glm::ivec2 size);
    void updateTools(glm::ivec2 size);
    void frame(double seconds);
    void record(gpu::Frame& frame, gpu::Image& target, glm::ivec2 size);

    const ViewerOptions& options_;
    Notices notices_;
    Reporter reporter_;
    Bindings bindings_;
    std::unique_ptr<StateLog> log_;
    DiskCache cache_ = DiskCache::ofUser();
    Loader loader_;
    std::unique_ptr<Interrupts> interrupts_;  ///< with walls or tablets, which must be ended in order
    Toolbox toolbox_;
    std::unique_ptr<Walls> walls_;
    std::unique_ptr<Window> window_;
    MemoryBudget budget_ = options_.budget;
    gpu::Recovery recovery_;
    std::unique_ptr<Graphics> graphics_;
    Hud hud_;
    Screenshots screenshots_;
    std::unique_ptr<Controls> controls_;  ///< null with no window
    Stage stage_{options_, cache_, loader_, toolbox_, notices_, hooks()};
    Screens screens_;
    Room room_;  ///< that tablets look at: the walls, or else the window
    long long framesOfScene_ = 0;
};

/// The scene opens while the window and the device are being made.
std::unique_ptr<Window> startLoadingThenOpenWindow(Loader& loader, const ViewerOptions& options) {
    loader.open(options.request);
    if (options.headless) return nullptr;
    auto window = std::make_unique<Window>(options.size, options.scaleToMonitor);
    if (options.fullscreen) window->toggleFullscreen();
    return window;
}

Viewer::Viewer(const ViewerOptions& options)
    : options_(options),
      reporter_([this](const std::string& warning) { warn(warning); }),
      bindings_(options.bindings.empty() ? defaultBindings() : readBindings(options.bindings, reporter_)),
      log_(options.stateLog.empty() ? nullptr : std::make_unique<StateLog>(options.stateLog)),
      loader_(cache_, static_cast<double>(options.size.x) / options.size.y, options.verticalFovRadians,
              [this](const std::string& warning) { warn(warning); }),
      interrupts_(options.walls || options.serve ? std::make_unique<Interrupts>() : nullptr),
      toolbox_(cache_, options.serve.get(), {[this](const std::string& event) { tell(event); }, options.onLink}),
      walls_(openWalls()),
      window_(startLoadingThenOpenWindow(loader_, options)),
      screenshots_(options.screenshots, notices_) {
    if (!options.nmea.empty()) toolbox_.ships().listen(options.nmea, [this](const std::string& event) { tell(event); });
    openGraphics();
}

void Viewer::openGraphics() {
    auto graphics = std::make_unique<Graphics>(window_.get());
    if (window_) {
        controls_ = std::make_unique<Controls>(*window_, graphics->overlay, bindings_, loader_, notices_, reporter_,
                                               toolbox_, walls_.get());
    }
    graphics_ = std::move(graphics);
}

void Viewer::reopenGraphics() {
    if (session() != nullptr) session()->releaseDevice();
    controls_.reset();
    graphics_.reset();
    gpu::Recovery::persist([this] { openGraphics(); });
    if (controls_ && session() != nullptr) controls_->sceneChanged(session()->scene());
}

Viewer::~Viewer() {
    if (!controls_ || !controls_->quitAnswered()) stage_.keepEdits();
}

std::unique_ptr<Walls> Viewer::openWalls() {
    if (!options_.walls) return nullptr;
    return std::make_unique<Walls>(*options_.walls, [this](const LinkEvent& event) {
        // The console's own panel tells of the rest.
        if (event.isFault) notices_.add(Notice::Kind::Warning, event.text);
        if (options_.onEvent) options_.onEvent(event.text);
    });
}

void Viewer::warn(const std::string& warning) {
    notices_.add(Notice::Kind::Warning, warning);
    if (options_.onWarning) options_.onWarning(warning);
}

void Viewer::tell(const std::string& event) {
    notices_.add(Notice::Kind::News, event);
    if (options_.onEvent) options_.onEvent(event);
}

Stage::Hooks Viewer::hooks() {
    return {.defaultQuality = [this] { return defaultQuality(device()); },
            .giveDevice = [this](Session& next) { next.useDevice(device(), budget_); },
            .onNewScene =
                [this](const Scene& scene) {
                    if (controls_) controls_->sceneChanged(scene);
                },
            .warn = [this](const std::string& warning) { warn(warning); },
            .tell = [this](const std::string& event) { tell(event); }};
}

void Viewer::takeScene() {
    // What is dropped waits for the first scene, which it may add to. A script has nobody to ask.
    stage_.update(window_ && session() != nullptr ? window_->takeDropped() : std::vector<std::filesystem::path>(),
                  controls_ && !options_.frames ? controls_->takeAnswer() : false);
}

void Viewer::plan(glm::ivec2 size) {
    if (walls_) {
        screens_.layout = walls_->sharedLayout();
    } else if (size.x > 0 && size.y > 0) {
        screens_ = {nullptr, static_cast<double>(size.x) / size.y, options_.verticalFovRadians};
    }
    stage_.plan(screens_);
}

void Viewer::updateTools(glm::ivec2 size) {
    if (session() == nullptr) return;
    FrameState shown = session()->shown();
    if (walls_) {
        room_ = {walls_->sharedLayout(), walls_->room().head.value_or(walls_->layout().head)};
        shown.floodTime = walls_->frames() > 0 ? walls_->floodTime() : shown.floodTime;
    } else if (!room_.layout || (size.x > 0 && size.y > 0 && room_.layout->screens()[0]->size != size)) {
        room_ = Room::ofWindow(glm::max(size, 1), options_.verticalFovRadians);
    }
    toolbox_.update(*session(), shown, room_);
}

void Viewer::record(gpu::Frame& frame, gpu::Image& target, glm::ivec2 size) {
    const Pen pen = graphics_->overlay.begin(size);
    bool drawn = false;
    try {
        if (session() != nullptr) session()->useDevice(device(), budget_);
        if (session() != nullptr && controls_ && controls_->showsRoom()) {
            controls_->drawRoom(device(), frame, *session());
        } else if (session() != nullptr) {
            session()->draw(frame, target, size, options_.verticalFovRadians);
            drawMarks(pen, session()->scene(), session()->shown(),
                      View::centred(session()->shown().head, size, options_.verticalFovRadians));
            drawFade(pen, glm::dvec2(size) / pen.pixelsPerPoint(), session()->shown().fade);
            drawn = true;
        }
    } catch (const InputError& error) {
        if (!window_) throw;
        notices_.add(Notice::Kind::Error, error.what());
    }
    if (!drawn) {
        pen.fill({{0, 0}, glm::dvec2(size) / pen.pixelsPerPoint()}, backdrop);
    } else if (const FrameState shown = session()->shown(); hasHud(session()->scene(), shown)) {
        HudOptions hud = controls_ ? controls_->hudOptions() : HudOptions();
        hud.waterShown = session()->report().waterShown || !shown.layers.water;
        hud_.draw(pen, session()->scene(), shown, View::centred(shown.head, size, options_.verticalFovRadians), hud);
    }
    graphics_->overlay.draw(frame, target);
    if (!controls_) return;
    if (controls_->takeScreenshotRequest()) graphics_->presenter.capture(frame);
    controls_->draw(frame, target);
}

void Viewer::frame(double seconds) {
    takeScene();
    const InputFrame input = window_ ? window_->poll() : InputFrame();
    WindowStatus status{.size = window_ ? window_->size() : options_.size,
                        .minimised = window_ && window_->minimised()};
    plan(status.size);
    status.loading = stage_.loading();
    updateTools(status.size);
    if (walls_) walls_->advance(session(), seconds, [this](const command::Act& act) { return toolbox_.act(act); });
    // Walls go on while nobody looks at their console.
    if (status.minimised || (walls_ && !window_)) {
        if (controls_) controls_->skip(input, session());
        if (!walls_) std::this_thread::sleep_for(std::chrono::milliseconds(50));
    } else {
        graphics_->overlay.fonts().setPixelsPerPoint(
            scaleFor(status.size, window_ ? window_->contentScale() : 1, options_.uiScale));
        if (session() != nullptr && !walls_) session()->advance(seconds);
        if (controls_) controls_->update(input, session(), hud_, status, options_.verticalFovRadians, seconds);
        graphics_->presenter.draw(status.size,
                                  [&](gpu::Frame& frame, gpu::Image& target) { record(frame, target, status.size); });
        if (auto picture = graphics_->presenter.takeCapture()) screenshots_.save(std::move(*picture));
        notices_.advance(seconds);
    }
    if (session() != nullptr) ++framesOfScene_;
    if (!log_) return;
    status.pixelsPerPoint = graphics_->overlay.fonts().pixelsPerPoint();
    status.fullscreen = window_ && window_->fullscreen();
    status.asking = loader_.question().has_value();
    status.notices = notices_.shown();
    log_->write(status, session(), walls_.get(), toolbox_);
}

bool Viewer::ended() const {
    const WhatIfNews& whatIf = toolbox_.whatIf().news();
    const long long frames = walls_ ? walls_->frames() : framesOfScene_;
    return (window_ && window_->closing()) ||
           (options_.frames && frames >= *options_.frames && !toolbox_.survey().pending &&
            !(whatIf.shown && whatIf.fractionDone < 1)) ||
           (interrupts_ && interrupts_->count() > 0);
}

void Viewer::run() {
    Clock::time_point last = Clock::now();
    while (!ended()) {
        const Clock::time_point start = Clock::now();
        try {
            frame(std::min(std::chrono::duration<double>(start - last).count(), longestFrameSeconds));
        } catch (const std::exception& error) {
            const auto news = recovery_.admit(error, budget_.gpuBytes);
            if (!news) throw;
            reopenGraphics();
            warn(*news);
        }
        last = start;
        if (walls_) walls_->pace();
        // Neither a display with no vertical sync nor a progress bar may take the processor from the loading.
        const bool paced = window_ || !options_.frames;
        std::this_thread::sleep_until(start + std::chrono::milliseconds(session() == nullptr ? 50 : paced ? 4 : 0));
    }
    // What is still being read may take a moment to stop.
    if (window_) window_->hide();
    loader_.cancel();
    if (walls_) walls_->finish([this, before = interrupts_->count()] { return interrupts_->count() > before; });
}

}  // namespace

void runViewer(const ViewerOptions& options) {
    Viewer(options).run();
}

}  // namespace hw
