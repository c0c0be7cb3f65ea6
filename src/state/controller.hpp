#pragma once

#include <memory>
#include <string>

#include "state/camera.hpp"
#include "state/commands.hpp"
#include "state/playback.hpp"

namespace hw {

/// Owns the FrameState, and changes it only by commands and by the passing of time. It never reads a flood step.
class Controller {
public:
    /// Action::Overview returns to `overview`. If `holdWaveClock`, the waves stand still at the state's clock.
    Controller(std::shared_ptr<const Scene> scene, FrameState state, const Pose& overview, bool holdWaveClock = false);

    const Scene& scene() const { return *scene_; }
    const std::shared_ptr<const Scene>& sharedScene() const { return scene_; }
    const FrameState& state() const { return state_; }
    const Pose& overview() const { return overview_; }
    const Camera& camera() const { return camera_; }
    const Playback& playback() const { return playback_; }
    const std::vector<Place>& places() const { return state_.places ? *state_.places : scene_->places; }

    /// Returns a line for the user if the command could not be carried out, else nothing.
    std::string apply(const StateCommand& command);
    /// Flood time waits unless `floodShown`, so that playing never runs ahead of what can be read and drawn.
    void advance(double seconds, bool floodShown = true);
    /// The best estimate so far. After a jump to the peak, time follows it until the user next moves time.
    void setPeakStep(std::size_t step);

    /// States that are about to be drawn, soonest first: later in a flight, and at the next steps while playing.
    std::vector<FrameState> statesAhead() const;

private:
    Surroundings around() const { return {*scene_, state_}; }
    std::string act(const command::Act& act);
    bool actOnTime(Action action);
    bool actOnCamera(Action action);
    bool actOnLayers(Action action);
    std::string goToPlace(std::size_t index);
    void goToPoint(glm::dvec2 point, double radiusM);
    void goToBuilding(std::uint32_t building);
    std::string dropFigure(Figure figure, const Aim& aim);
    std::string extendSection(const Aim& aim);
    std::string removeFigure(const Aim& aim);
    std::string actOnVessels(const command::Act& act);
    void ride();
    void publish();

    std::shared_ptr<const Scene> scene_;
    FrameState state_;
    Pose overview_;
    bool holdWaveClock_;
    Camera camera_;
    Playback playback_;
    std::optional<std::size_t> peakStep_;
    bool followingPeak_ = false;
    std::optional<double> ridden_;  ///< the heading of the vessel that the head was last put on
};

}  // namespace hw
