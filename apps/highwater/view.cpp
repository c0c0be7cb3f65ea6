#include <memory>

#include "console.hpp"
#include "core/files.hpp"
#include "scene_options.hpp"
#include "ui/viewer.hpp"
#include "values.hpp"
#include "view_options.hpp"

namespace hw {
namespace {

struct Arguments {
    ViewerOptions viewer;
    ViewOptions view;
};

int view(const Arguments& arguments) {
    const ViewOptions& flags = arguments.view;
    ViewerOptions options = arguments.viewer;
    options.size = flags.size;
    options.scaleToMonitor = flags.size == ViewOptions().size;
    options.verticalFovRadians = flags.verticalFovRadians;
    options.adjust = [&](const FrameState& state, const Scene& scene) { return flags.appliedTo(state, scene); };
    options.paused = flags.moment.step || flags.moment.time;
    options.holdWaveClock = flags.clock.has_value();
    options.budget = flags.budget();
    options.request = flags.appliedTo(options.request);
    options.onWarning = [console = consoleReporter()](const std::string& warning) { console->warn(warning); };
    std::error_code ignored;
    if (const auto own = configFolder() / "bindings.json";
        options.bindings.empty() && std::filesystem::exists(own, ignored)) {
        options.bindings = own;
    }
    runViewer(options);
    return 0;
}

}  // namespace

Command viewCommand() {
    using Text = const std::string&;
    const auto arguments = std::make_shared<Arguments>();
    ViewerOptions& viewer = arguments->viewer;
    Command command{
        .name = "view",
        .summary = "Open a scene in a window. F1 there lists the controls",
        .examples = {"", "my-scene --fullscreen",
                     "my-run --terrain dem.tif --buildings city.gpkg --show depth --units ft"},
        .options = {switchOption("--fullscreen", "Start on the whole monitor", viewer.fullscreen),
                    {"--ui-scale", "FACTOR", "The size of text and panels; by default it follows the desktop",
                     [&](Text text) { viewer.uiScale = numberValue(text, 0.5, 6); }},
                    {"--bindings", "FILE",
                     "Keys and gamepad buttons; by default bindings.json in the configuration folder",
                     [&](Text text) { viewer.bindings = text; }},
                    {"--screenshots", "FOLDER", "Where the screenshot key saves; by default the current folder",
                     [&](Text text) { viewer.screenshots = text; }},
                    switchOption("--headless", "Run with no window", viewer.headless),
                    {"--frames", "N", "End after this many frames of the scene",
                     [&](Text text) { viewer.frames = integerValue(text, 1, 1'000'000'000); }},
                    {"--state-log", "FILE", "Append a line of JSON for each frame, for scripts",
                     [&](Text text) { viewer.stateLog = text; }}},
        .run = [arguments] { return view(*arguments); }};
    addSceneOptions(command, viewer.request);
    addViewOptions(command, arguments->view);
    return command;
}

}  // namespace hw
