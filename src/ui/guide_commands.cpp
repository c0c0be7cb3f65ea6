#include <fmt/core.h>

#include <algorithm>

#include "core/text.hpp"
#include "scene/places.hpp"
#include "ui/guide.hpp"

namespace hw {
namespace {

template <class... Kinds>
bool isOneOf(const StateCommand& command, std::initializer_list<Action> actions) {
    const auto* act = std::get_if<command::Act>(&command);
    return (std::holds_alternative<Kinds>(command) || ...) ||
           (act != nullptr && std::ranges::count(actions, act->action) > 0);
}

bool steers(const StateCommand& command) {
    return isOneOf<command::Steer, command::Grab, command::Drag, command::Orbit, command::Zoom>(command, {});
}

bool movesCamera(const StateCommand& command) {
    return steers(command) ||
           isOneOf<command::GoToPoint, command::GoToBuilding>(
               command, {Action::NextCamera, Action::OrbitCamera, Action::FlyCamera, Action::WalkCamera,
                         Action::MapCamera, Action::FaceNorth, Action::Overview, Action::RideVessel});
}

bool movesTime(const StateCommand& command) {
    return isOneOf<command::SetTime, command::Scrub>(
        command, {Action::PlayPause, Action::StepForward, Action::StepBack, Action::JumpToPeak, Action::JumpToStart});
}

bool isOnMapOrStreet(const Camera& camera) {
    return camera.mode() == CameraMode::Map || camera.mode() == CameraMode::Walk;
}

}  // namespace

void Guide::openOnPlace(std::string name) {
    opening_ = true;
    openingPlace_ = std::move(name);
    goToPlace(0, 0);
}

void Guide::openOnTour(bool holdsTime) {
    opening_ = true;
    goToStop(0, true);
    holdsTime_ = holdsTime;
}

void Guide::setOut() {
    staysOnArrival_ = staysOnArrival_ || paused_;
    paused_ = pausedAsTime_ = unplanned_ = false;
    phase_ = Phase::Waiting;
    origin_.reset();
    controller_.apply(command::SetCaption{});
}

void Guide::goToPlace(std::optional<std::size_t> index, int steps) {
    const int untaken = stop_ || steps == 0 ? 0 : steps_;
    endTour();
    setOut();
    place_ = index;
    steps_ = untaken + steps;
    unplanned_ = isOnMapOrStreet(controller_.camera());
}

void Guide::goToStop(std::size_t index, bool plays) {
    if (!stop_) tourStart_ = controller_.state();
    setOut();
    stop_ = index;
    steps_ = 0;
    staysOnArrival_ = !plays;
    leftAt_.reset();
}

void Guide::playOrPause() {
    pausedAsTime_ = false;
    if (!stop_) {
        if (phase_ != Phase::Waiting && phase_ != Phase::Flying) return goToStop(0, true);
        paused_ = !paused_;
    } else if (playing()) {
        paused_ = true;
    } else {
        paused_ = staysOnArrival_ = false;
        staging_.restart();
        if (!leads()) setOut();
    }
}

void Guide::letGo() {
    if (pilot_) {
        controller_.apply(command::Coast{pilot_->velocity()});
        fadeLeft_ = controller_.state().fade;
        if (phase_ == Phase::Touring) leftAt_ = pilot_->seconds();
    }
    pilot_.reset();
    phase_ = Phase::Free;
    steps_ = 0;
    controller_.apply(command::SetCaption{});
}

void Guide::endTour() {
    if (!stop_) return;
    // Next and previous go on from the place that the tour had reached.
    const Tour* tour = agenda_.knownTour();
    if (tour != nullptr && *stop_ < tour->stops.size()) {
        const std::vector<Place>& places = *listed_;
        const auto found = std::ranges::find(places, tour->stops[*stop_].place);
        if (found != places.end()) place_ = found - places.begin();
    }
    stop_.reset();
    staging_ = Staging();
    steps_ = 0;
    holdsTime_ = false;
    if (leads()) phase_ = Phase::Free;
    controller_.apply(command::SetCaption{});
}

std::string Guide::addPlace(const Aim& aim) {
    const Scene& scene = controller_.scene();
    const auto hit = Surroundings(scene, controller_.state()).pick(rayAlong(controller_.state().head, aim));
    if (!hit || !scene.bounds.contains(hit->position)) return "Point at the ground or a building to add a place.";
    std::string name;
    if (hit->kind == Pick::Kind::Building) {
        const Buildings::Description about = scene.buildings->describe(hit->building);
        name = about.name.empty() ? about.address : about.name;
    }
    if (agenda_.programme().ownPlaces().size() >= mostPlaces) return "There is no room for more places.";
    agenda_.programme().addPlace(name, hit->position);
    agenda_.wantViews();
    if (!controller_.state().layers.places) controller_.apply(command::Act{Action::ToggleLabels});
    return fmt::format("Added {}.", inQuotes(agenda_.programme().ownPlaces().back().name));
}

std::optional<std::string> Guide::act(const command::Act& act) {
    switch (act.action) {
        case Action::NextPlace:
        case Action::PreviousPlace: {
            const int step = act.action == Action::NextPlace ? 1 : -1;
            if (!stop_) {
                goToPlace(place_, step);
            } else {
                setOut();
                steps_ += step;
                leftAt_.reset();
            }
            return "";
        }
        case Action::ReturnToView:
            if (!stop_ && !place_) return "There is no view to return to yet. Go to a place, or play the tour.";
            if (phase_ == Phase::Waiting || phase_ == Phase::Flying) {
                paused_ = false;
            } else if (!playing()) {
                setOut();
            }
            return "";
        case Action::PlayPause:
            if (!playsTime() && !(pausedAsTime_ && stop_ && leads())) return std::nullopt;
            playOrPause();
            pausedAsTime_ = paused_;
            return "";
        case Action::PlayTour:
            playOrPause();
            return "";
        case Action::EndTour:
            endTour();
            return "";
        case Action::ToggleFades: {
            const bool fades = !agenda_.programme().fades(stop_.has_value());
            agenda_.programme().chooseFades(fades);
            return fades ? "Fading and cutting between views." : "Flying between views.";
        }
        case Action::AddPlace:
            return addPlace(act.aim);
        default:
            return std::nullopt;
    }
}

std::string Guide::passOn(const StateCommand& command) {
    const Camera& camera = controller_.camera();
    // As with the camera's own flights, the way to the map or the street must be finished.
    if (phase_ == Phase::Cutting && steers(command) && isOnMapOrStreet(camera)) return {};
    if (movesCamera(command)) letGo();
    if (movesTime(command) && stop_ && staging_.setsTime()) {
        paused_ = paused_ || playing();
        staging_.leaveTime();
    }
    std::string refusal = controller_.apply(command);
    if (camera.flight() && agenda_.programme().fades(stop_.has_value()) && phase_ == Phase::Free) {
        pilot_.emplace(Leg::cut(camera.pose(), camera.flight()->destination()));
        phase_ = Phase::Cutting;
        carry();
    }
    return refusal;
}

std::string Guide::apply(const StateCommand& command) {
    if (const auto* asked = std::get_if<command::Act>(&command)) {
        if (auto line = act(*asked)) return std::move(*line);
    } else if (const auto* place = std::get_if<command::GoToPlace>(&command)) {
        if (place->index >= agenda_.programme().places()->size()) return "There is no such place.";
        followEdits();
        goToPlace(place->index, 0);
        return {};
    } else if (const auto* stop = std::get_if<command::GoToStop>(&command)) {
        goToStop(stop->index, stop->plays);
        return {};
    }
    return passOn(command);
}

}  // namespace hw
