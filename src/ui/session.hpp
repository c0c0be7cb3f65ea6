#pragma once

#include <functional>

#include "render/renderer.hpp"
#include "scene/open_scene.hpp"
#include "ui/analyst.hpp"
#include "ui/document.hpp"
#include "ui/guide.hpp"

namespace hw {

/// One open scene: its state, its renderer, and the background work that follows the picture.
class Session {
public:
    /// `planned` is as for a Guide.
    Session(SceneRequest request, Controller controller, const DiskCache& cache,
            const std::shared_ptr<const Scene>& planned = {});

    const Scene& scene() const { return controller_.scene(); }
    const SceneRequest& request() const { return request_; }
    const Guide& guide() const { return *guide_; }
    Guide& guide() { return *guide_; }
    const Controller& controller() const { return controller_; }
    const Analyst& analyst() const { return *analyst_; }
    Analyst& analyst() { return *analyst_; }
    const DrawReport& report() const { return report_; }
    /// Whether the last picture had all its tiles, and the water that was asked for.
    bool complete() const { return caughtUp_ && report_.missingTiles == 0; }
    /// The state, but with the time of the water that was last drawn.
    FrameState shown() const;
    bool moving() const { return controller_.camera().moving() || guide_->moving(); }
    Document sceneFile() { return sceneDocument(guide_->agenda(), request_); }
    Document tourFile() { return tourDocument(guide_->agenda()); }

    /// Returns what Guide::apply() does.
    std::string apply(const StateCommand& command);
    /// Flood time waits for this window's picture, or for walls if they say whether they have caught up.
    void advance(double seconds, std::optional<bool> wallsCaughtUp = {});
    /// The window of a room's master draws no finer than this, so that it never holds back the walls.
    void limitQuality(Quality most) { mostQuality_ = most; }
    /// Makes the renderer, unless there is one. It must come before drawing, and before inheritTiles().
    void useDevice(gpu::Device& device, const MemoryBudget& budget);
    /// Lets go of all that is on the GPU, and of nothing else.
    void releaseDevice();
    /// Throws InputError if the flood can no longer be read, having switched the water off.
    void draw(gpu::Frame& frame, gpu::Image& target, glm::ivec2 size, double verticalFovRadians);
    /// The same for several pictures. `viewsFrom` gives their views for another pose, whose tiles are made ahead.
    void draw(gpu::Frame& frame, std::span<const Shot> shots,
              const std::function<std::vector<View>(const Pose&)>& viewsFrom);

    void inheritTiles(const Session& other);
    /// Gives up the background work, which may take a while to stop. The session can then only be destroyed.
    std::shared_ptr<void> retire();

private:
    void inspect(const Aim& aim);

    SceneRequest request_;
    Controller controller_;
    std::unique_ptr<Guide> guide_;
    std::unique_ptr<Renderer> renderer_;
    std::unique_ptr<Analyst> analyst_;
    DrawReport report_;
    Quality mostQuality_ = Quality::High;
    bool caughtUp_ = false;
    bool wasComplete_ = false;
    bool plannedAhead_ = false;
    double insetAgeSeconds_ = 0;
};

}  // namespace hw
