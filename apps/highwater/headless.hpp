#pragma once

#include <functional>
#include <memory>

#include "gpu/canvas.hpp"
#include "marks/painting.hpp"
#include "render/renderer.hpp"
#include "scene/open_scene.hpp"
#include "state/tour.hpp"
#include "view_options.hpp"

namespace hw {

class HudPainter;
class Signs;
class Surveyor;
class Waters;

/// A scene opened to be drawn with no display, as the view flags ask.
class Headless {
public:
    /// A place's view or a tour is planned for `layout`, or with none for the picture.
    Headless(const SceneRequest& request, const ViewOptions& options, std::shared_ptr<const Layout> layout = {});
    ~Headless();

    const Scene& scene() const { return *scene_; }
    const std::shared_ptr<const Scene>& sharedScene() const { return scene_; }
    gpu::Canvas& canvas() { return *canvas_; }
    View view() const { return View::centred(state.head, options_.size, options_.verticalFovRadians); }
    /// If one was asked for. `state` begins at its first stop.
    const std::optional<Timeline>& tour() const { return tour_; }
    /// Sets `state` to what a film of the tour has at that moment. Throws InputError if the tour is over by then.
    void seek(double tourSeconds);

    /// Has workers make the tiles for a later state while the next draw() is on the GPU.
    void prepare(const FrameState& later);
    /// Draws `state`, and returns when the GPU has finished.
    DrawReport draw(Loading loading, bool timePasses = false);
    std::vector<SurfacePoint> readSurface() { return renderer().readSurface(state, view()); }
    /// From below, water and ground look like a sky and a void.
    void warnIfEyeIsBuried() const;
    /// How long the last draw() took to choose its tiles and record its commands.
    double recordingSeconds() const { return recordingSeconds_; }

    FrameState state;

private:
    void plan(const Screens& screens);
    /// Runs the what-if to its end, and puts its scene in the place of the model's.
    void simulate();
    /// Gives `state` the overlay that was asked for and what its layers need, at its time.
    void paint();
    void listen();
    void noteShips(Markup& markup);
    /// Made on first use, since a layout's screens have their own.
    Renderer& renderer();

    ViewOptions options_;
    std::shared_ptr<const Scene> scene_;
    std::unique_ptr<gpu::Canvas> canvas_;
    std::unique_ptr<Renderer> renderer_;
    std::unique_ptr<HudPainter> hud_;
    std::unique_ptr<Signs> signs_;
    std::optional<Timeline> tour_;
    std::vector<Field> fields_;
    std::shared_ptr<const Paint> fates_;  ///< of the buildings, in a what-if
    Painter painter_;
    std::unique_ptr<Surveyor> surveyor_;
    std::shared_ptr<const Fleet> live_;
    std::unique_ptr<Waters> waters_;
    double recordingSeconds_ = 0;
};

}  // namespace hw
