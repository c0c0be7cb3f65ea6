#pragma once

#include <functional>

#include "input/bindings.hpp"
#include "render/renderer.hpp"
#include "scene/open_scene.hpp"

namespace hw {

struct ServeOptions;
struct WallOptions;

struct ViewerOptions {
    SceneRequest request;
    glm::ivec2 size;
    bool scaleToMonitor = false;  ///< `size` is only a default, to be enlarged on a HiDPI monitor
    double verticalFovRadians = 0;
    /// Lays what the user asked for over the first scene's opening state. It may throw InputError.
    std::function<FrameState(FrameState, const Scene&)> adjust;
    bool paused = false;
    bool holdWaveClock = false;
    MemoryBudget budget;
    /// The first scene opens on this place's planned view, or playing a tour: that of `tourFile`, else of its places.
    std::string place;
    bool tour = false;
    std::filesystem::path tourFile;
    std::string overlay;  ///< of the first scene, as OverlayChoice::parse() reads it; or empty

    std::string whatIf;  ///< the name of one of its saved ones, to start at once; or empty

    std::string nmea;  ///< a live feed, as NmeaFeed::Address::parse() reads it; or empty

    bool follow = false;  ///< takes in the steps that a running model adds
    bool headless = false;
    bool fullscreen = false;
    std::optional<long long> frames;  ///< to draw of the scene before ending
    std::optional<double> uiScale;
    std::filesystem::path bindings;  ///< empty for the defaults
    std::filesystem::path screenshots = ".";
    std::filesystem::path stateLog;  ///< empty for none
    /// Gets each warning as well as the window does, on any thread.
    std::function<void(const std::string&)> onWarning;

    std::shared_ptr<WallOptions> walls;   ///< null unless it is a room's master
    std::shared_ptr<ServeOptions> serve;  ///< null unless tablets may join
    /// Gets the link that they join by, and whether its QR code is to be shown.
    std::function<void(const std::string&, bool)> onLink;
    /// Gets what happens to nodes and tablets, a line at a time, on any thread.
    std::function<void(const std::string&)> onEvent;
};

/// Runs the window until it is closed. It throws if the first scene cannot be opened; later failures are shown in the
/// window, which carries on.
void runViewer(const ViewerOptions& options);

}  // namespace hw
