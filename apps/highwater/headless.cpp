#include "headless.hpp"

#include <chrono>
#include <future>

#include "scene_options.hpp"
#include "state/opening_state.hpp"
#include "ui/hud_painter.hpp"

namespace hw {

Headless::Headless(const SceneRequest& request, const ViewOptions& options) : options_(options) {
    // The driver loads while the files are read.
    auto canvas = std::async(std::launch::async, [&] { return std::make_unique<gpu::Canvas>(options.size); });
    scene_ = openOnConsole(options.appliedTo(request));
    state = options.appliedTo(openingState(*scene_, options.aspect(), options.verticalFovRadians), *scene_);
    canvas_ = canvas.get();
    state.quality = options.quality.value_or(defaultQuality(canvas_->device()));

    renderer_ = std::make_unique<Renderer>(canvas_->device(), scene_, options.budget());
    if (state.hud) hud_ = std::make_unique<HudPainter>(canvas_->device());
}

Headless::~Headless() = default;

DrawReport Headless::draw(Loading loading, bool timePasses) {
    DrawReport report;
    const auto record = [&](gpu::Frame& frame, gpu::Image& picture) {
        const auto start = std::chrono::steady_clock::now();
        report = renderer_->draw(frame, state, view(), picture, loading);
        FrameState shown = state;
        shown.floodTime = report.floodTime;
        if (hud_) hud_->draw(frame, *scene_, shown, view(), picture);
        recordingSeconds_ = std::chrono::duration<double>(std::chrono::steady_clock::now() - start).count();
    };
    canvas_->draw(record, timePasses);
    return report;
}

}  // namespace hw
