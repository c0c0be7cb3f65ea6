#include "viewer_options.hpp"

#include "console.hpp"
#include "core/error.hpp"
#include "core/files.hpp"
#include "scene_options.hpp"
#include "serve_flags.hpp"
#include "tablet/serve_options.hpp"
#include "values.hpp"

namespace hw {

ViewerOptions ViewerFlags::options() const {
    const auto console = consoleReporter();
    ViewerOptions options = viewer;
    options.size = view.size;
    options.scaleToMonitor = view.size == ViewOptions().size;
    options.verticalFovRadians = view.verticalFovRadians;
    options.adjust = [this](const FrameState& state, const Scene& scene) { return view.appliedTo(state, scene); };
    options.place = view.place;
    options.overlay = view.overlay;
    options.whatIf = view.whatIf;
    options.nmea = view.layers.ships.nmea;
    options.tour = view.tour;
    options.tourFile = view.tourFile;
    options.paused = view.moment.given();
    options.holdWaveClock = view.clock.has_value();
    options.budget = view.budget();
    options.request = view.appliedTo(options.request);
    options.onWarning = [console](const std::string& warning) { console->warn(warning); };
    options.onEvent = printLine;
    options.onLink = printJoinLink;
    checkServeOptions(viewer);
    if (viewer.serve->listen.host.empty()) options.serve.reset();
    std::error_code ignored;
    if (const auto own = configFolder() / "bindings.json";
        options.bindings.empty() && std::filesystem::exists(own, ignored)) {
        options.bindings = own;
    }
    if (!layout.empty()) {
        options.walls = std::make_shared<WallOptions>(WallOptions{.layout = openLayout(layout, *console),
                                                                  .listen = listen,
                                                                  .scale = scale.value_or(1),
                                                                  .testPattern = testPattern,
                                                                  .qualityChosen = view.quality.has_value()});
    } else if (listen || scale || testPattern) {
        throw InputError("--listen, --scale and --test-pattern are for walls. Give --layout too.");
    }
    return options;
}

void addViewerOptions(Command& command, ViewerFlags& flags) {
    using Text = const std::string&;
    ViewerOptions& viewer = flags.viewer;
    command.options.insert(
        command.options.end(),
        {switchOption("--fullscreen", "Start on the whole monitor", viewer.fullscreen),
         {"--ui-scale", "FACTOR", "The size of text and panels; by default it follows the desktop",
          [&](Text text) { viewer.uiScale = numberValue(text, 0.5, 6); }},
         {"--bindings", "FILE", "Keys and gamepad buttons; by default bindings.json in the configuration folder",
          [&](Text text) { viewer.bindings = text; }},
         {"--screenshots", "FOLDER", "Where the screenshot key saves; by default the current folder",
          [&](Text text) { viewer.screenshots = text; }},
         switchOption("--follow", "Take in the steps that a running model adds", viewer.follow),
         switchOption("--headless", "Run with no window", viewer.headless),
         {"--frames", "N", "End after this many frames of the scene",
          [&](Text text) { viewer.frames = integerValue(text, 1, 1'000'000'000); }},
         {"--state-log", "FILE", "Append a line of JSON for each frame, for scripts",
          [&](Text text) { viewer.stateLog = text; }}});
    for (Option option :
         {Option{"--layout", "LAYOUT", "Be the master of this room: a file, or a shipped layout's name",
                 [&](Text text) { flags.layout = text; }},
          Option{"--listen", "HOST[:PORT]", "Where nodes connect: port 24680 by default, and the next for data",
                 [&](Text text) { flags.listen = Address::parse(text); }},
          Option{"--scale", "FACTOR", "Draw the walls with this fraction of their pixels, each way",
                 [&](Text text) { flags.scale = numberValue(text, 0.001, 1); }},
          switchOption("--test-pattern", "Start with the test pattern on the walls", flags.testPattern)}) {
        option.group = "Walls";
        command.options.push_back(std::move(option));
    }
    addServeOptions(command, viewer);
    addSceneOptions(command, viewer.request);
    addViewOptions(command, flags.view);
}

}  // namespace hw
