#include "state/controller.hpp"

#include <algorithm>
#include <numbers>
#include "scene/picking.hpp"
#include "state/aboard.hpp"
#include "state/layer_names.hpp"

namespace hw {
namespace {

/// FrameState must stay small enough to send every frame.
constexpr std::size_t mostFigures = 200;

template <class... Cases>
struct Match : Cases... {
    using Cases::operator()...;
};
template <class... Cases>
Match(Cases...) -> Match<Cases...>;

/// Any move of the eye does, but no turn of it.
bool leavesTheBridge(const StateCommand& command) {
    using namespace command;
    if (const auto* steer = std::get_if<Steer>(&command)) return steer->move != glm::dvec3(0);
    if (const auto* act = std::get_if<Act>(&command))
        return act->action >= Action::NextCamera && act->action <= Action::Overview;
    return std::holds_alternative<Zoom>(command) || std::holds_alternative<GoToPlace>(command) ||
           std::holds_alternative<GoToPoint>(command) || std::holds_alternative<GoToBuilding>(command) ||
           std::holds_alternative<Halt>(command) || std::holds_alternative<Carry>(command);
}

std::vector<double> timesOf(const Scene& scene) {
    return scene.flood ? scene.flood->info().times : std::vector<double>();
}

}  // namespace

Controller::Controller(std::shared_ptr<const Scene> scene, FrameState state, const Pose& overview, bool holdWaveClock)
    : scene_(std::move(scene)),
      state_(std::move(state)),
      overview_(overview),
      holdWaveClock_(holdWaveClock),
      camera_(state_.head, around()),
      playback_(timesOf(*scene_), state_.floodTime) {
    publish();
}

void Controller::publish() {
    if (scene_->flood) playback_.limit(scene_->flood->source().lastReadyTime());
    state_.floodTime = playback_.time();
    ride();
    state_.head = camera_.pose();
}

void Controller::ride() {
    const auto vessel = state_.voyage.rides ? findShown(*scene_, state_, state_.voyage.vessel) : std::nullopt;
    if (!state_.voyage.rides) ridden_.reset();
    if (!vessel) return;
    Pose pose = viewFromBridge(*scene_, *vessel, state_.floodTime);
    if (ridden_) {
        // The rider may look about, and turns with the ship.
        pose.heading += camera_.pose().heading - *ridden_;
        pose.pitch = camera_.pose().pitch;
        if (!stepsAreHeld(*scene_, state_.floodTime)) pose.position.z = camera_.pose().position.z;
    } else {
        camera_.setMode(CameraMode::Fly, around());
    }
    ridden_ = vessel->fix.heading;
    camera_.apply(command::Carry{pose}, around());
}

std::string Controller::actOnVessels(const command::Act& act) {
    Voyage& voyage = state_.voyage;
    if (act.action == Action::ExtendRoute) {
        const auto hit = around().pick(rayAlong(state_.head, act.aim));
        if (!hit || voyage.route.size() >= Voyage::mostWaypoints) return "Point at the water to draw the route.";
        voyage.route.emplace_back(hit->position);
        return {};
    }
    const std::vector<Underway> all = vesselsShown(*scene_, state_);
    auto own = std::ranges::find(all, voyage.vessel, [](const Underway& each) { return each.vessel->id; });
    voyage.rides = voyage.rides != (act.action == Action::RideVessel);
    if (all.empty())
        return std::exchange(voyage.rides, false) || act.action == Action::NextVessel
                   ? "No vessel is here at this time."
                   : "";
    if (own != all.end() && act.action == Action::NextVessel) ++own;
    voyage.vessel = (own == all.end() ? all.begin() : own)->vessel->id;
    ridden_.reset();
    return {};
}

std::string Controller::apply(const StateCommand& command) {
    std::string refusal;
    const auto seek = [&](double time) {
        followingPeak_ = false;
        playback_.play(false);
        playback_.seek(time);
    };
    if (leavesTheBridge(command)) state_.voyage.rides = false;
    std::visit(Match{[&](const command::Act& c) { refusal = act(c); },
                     [&](const command::GoToPlace& c) { refusal = goToPlace(c.index); },
                     [&](const command::GoToPoint& c) { goToPoint(c.position, around().size() / 200); },
                     [&](const command::GoToBuilding& c) { goToBuilding(c.building); },
                     [&](const command::SelectBuilding& c) { state_.selectedBuilding = c.building; },
                     [&](const command::SetTime& c) { seek(c.floodTime); },
                     [&](const command::Scrub& c) { seek(playback_.time() + c.fraction * playback_.duration()); },
                     [&](const command::SetLayers& c) { state_.layers = c.layers; },
                     [&](const command::SetSettings& c) { state_.settings = c.settings; },
                     [&](const command::ClearSection&) { state_.section.clear(); },
                     [&](const command::SetVoyage& c) {
                         if (std::exchange(state_.voyage, c.voyage).vessel != c.voyage.vessel) ridden_.reset();
                     },
                     [&](const command::SetAir& c) { state_.air = c.look; },
                     [&](const command::SetRamp& c) { state_.ramp = c.ramp; },
                     [&](const command::SetQuality& c) { state_.quality = c.quality; },
                     [&](const command::SetWaves& c) { state_.waves = c.on; },
                     [&](const command::ClearFigures&) { state_.figures.clear(); },
                     [&](const command::SetCaption& c) { state_.caption = c.text; },
                     [&](const command::SetFade& c) { state_.fade = c.fade; },
                     [&](const command::SetPlaces& c) { state_.places = c.places; },
                     [&](const command::GoToStop&) {},
                     [&](const command::Annotate& c) {
                         state_.markup = c.markup;
                         state_.room.tags = c.tags;
                     },
                     [&](const auto& motion) { camera_.apply(motion, around()); }},
               command);
    publish();
    return refusal;
}

std::string Controller::act(const command::Act& act) {
    if (actOnTime(act.action) || actOnCamera(act.action) || actOnLayers(act.action)) return {};
    switch (act.action) {
        case Action::DropPerson:
            return dropFigure(Figure::Person, act.aim);
        case Action::DropCar:
            return dropFigure(Figure::Car, act.aim);
        case Action::DropBus:
            return dropFigure(Figure::Bus, act.aim);
        case Action::RemoveFigure:
            return removeFigure(act.aim);
        case Action::ExtendSection:
            return extendSection(act.aim);
        case Action::ExtendRoute:
        case Action::NextVessel:
        case Action::RideVessel:
            return actOnVessels(act);
        default:
            return {};
    }
}

bool Controller::actOnTime(Action action) {
    switch (action) {
        case Action::Faster:
        case Action::Slower:
            playback_.changeRate(action == Action::Faster ? 1 : -1);
            return true;
        case Action::PlayPause:
            playback_.play(!playback_.playing());
            break;
        case Action::StepForward:
        case Action::StepBack:
            playback_.step(action == Action::StepForward ? 1 : -1);
            break;
        case Action::JumpToStart:
            playback_.goToStep(0);
            break;
        case Action::JumpToPeak:
            playback_.play(false);
            if (peakStep_) playback_.goToStep(*peakStep_);
            break;
        default:
            return false;
    }
    followingPeak_ = action == Action::JumpToPeak;
    return true;
}

bool Controller::actOnCamera(Action action) {
    switch (action) {
        case Action::NextCamera:
            camera_.setMode(static_cast<CameraMode>((static_cast<int>(camera_.mode()) + 1) % 4), around());
            return true;
        case Action::OrbitCamera:
            camera_.setMode(CameraMode::Orbit, around());
            return true;
        case Action::FlyCamera:
            camera_.setMode(CameraMode::Fly, around());
            return true;
        case Action::WalkCamera:
            camera_.setMode(CameraMode::Walk, around());
            return true;
        case Action::MapCamera:
            camera_.setMode(CameraMode::Map, around());
            return true;
        case Action::FaceNorth:
            camera_.faceNorth(around());
            return true;
        case Action::Overview:
            camera_.flyTo(overview_, around());
            return true;
        default:
            return false;
    }
}

bool Controller::actOnLayers(Action action) {
    Layers& layers = state_.layers;
    switch (action) {
        case Action::NextDepthColours: {
            const bool wasContinuous = layers.depth && state_.ramp == DepthRamp::Continuous;
            const bool shown = !layers.depth || wasContinuous;
            for (const auto layer : surfaceLayers) layers.*layer = false;
            layers.depth = shown;
            state_.ramp = wasContinuous ? DepthRamp::Nhc : DepthRamp::Continuous;
            return true;
        }
        case Action::NextFlowLayer: {
            const bool any = layers.particles || layers.streamlines;
            layers.streamlines = layers.particles && !layers.streamlines;
            layers.particles = !any;
            return true;
        }
        case Action::NextRunMap: {
            constexpr std::array maps{&Layers::maxDepth, &Layers::arrival, &Layers::duration, &Layers::hazard};
            const auto shown = std::ranges::find(maps, surfaceLayerOf(layers));
            for (const auto layer : surfaceLayers) layers.*layer = false;
            const auto next = shown == maps.end() ? maps.begin() : shown + 1;
            if (next != maps.end()) layers.** next = true;
            return true;
        }
        case Action::ToggleWater:
            layers.water = !layers.water;
            return true;
        case Action::ToggleBuildings:
            layers.buildings = !layers.buildings;
            return true;
        case Action::ToggleImagery:
            layers.imagery = !layers.imagery;
            return true;
        case Action::ToggleLabels:
            layers.places = !layers.places;
            return true;
        case Action::ToggleUnits:
            state_.unit = state_.unit == LengthUnit::Metres ? LengthUnit::Feet : LengthUnit::Metres;
            return true;
        default:
            return false;
    }
}

std::string Controller::goToPlace(std::size_t index) {
    if (index >= places().size()) return "There is no such place.";
    const Place& place = places()[index];
    if (!scene_->bounds.contains(place.position)) return place.name + " lies outside the scene.";
    goToPoint(place.position, place.radiusM);
    return {};
}

void Controller::goToPoint(glm::dvec2 point, double radiusM) {
    const Surroundings here = around();
    camera_.goTo({point, here.surfaceHeight(point)}, std::max(radiusM, 15 * here.clearance()), here);
}

void Controller::goToBuilding(std::uint32_t building) {
    if (!scene_->buildings || building >= scene_->buildings->count()) return;
    const Box3 bounds = scene_->buildings->describe(building).bounds;
    state_.selectedBuilding = building;
    camera_.goTo(bounds.centre(), std::max(0.55 * glm::length(bounds.size()), 15.0), around());
}

std::string Controller::dropFigure(Figure figure, const Aim& aim) {
    if (state_.figures.size() >= mostFigures) return "There is no room for more figures. Remove some first.";
    const Ray ray = rayAlong(state_.head, aim);
    const auto hit = around().pick(ray);
    if (!hit) return "Point at the ground to drop a figure.";
    glm::dvec3 foot = hit->position;
    // It stands on the bed where the water was pointed at, and at the foot of a wall; but on a roof or a deck.
    const bool onTop = hit->kind == Pick::Kind::Building && ray.direction.z < 0 &&
                       !scene_->buildings->contains(ray.at(hit->distance + 0.02) + glm::dvec3(0, 0, 0.1));
    if (!onTop) {
        const glm::dvec2 spot = hit->kind == Pick::Kind::Building
                                    ? around().openGroundNear(ray.at(std::max(0.0, hit->distance - 3)))
                                    : glm::dvec2(foot);
        foot = {spot, scene_->terrain->heightAt(spot).value_or(foot.z)};
    }
    // A person faces the viewer, and a vehicle shows its side.
    const double turn = figure == Figure::Person ? std::numbers::pi : std::numbers::pi / 2;
    state_.figures.push_back({figure, foot, state_.head.heading + turn});
    state_.layers.objects = true;
    return {};
}

std::string Controller::extendSection(const Aim& aim) {
    if (state_.section.size() >= mostSectionPoints) return "The line has all its points. Clear it first.";
    const auto hit = around().pick(rayAlong(state_.head, aim));
    if (!hit) return "Point at the water or the ground to draw the line.";
    state_.section.emplace_back(hit->position);
    state_.layers.section = true;
    return {};
}

std::string Controller::removeFigure(const Aim& aim) {
    if (state_.figures.empty()) return "There is no figure to remove.";
    const Ray ray = rayAlong(state_.head, aim);
    state_.figures.erase(std::ranges::max_element(state_.figures, {}, [&](const DroppedFigure& figure) {
        return glm::dot(ray.direction, glm::normalize(figure.position - ray.origin));
    }));
    return {};
}

void Controller::advance(double seconds, bool floodShown) {
    if (!holdWaveClock_) state_.waveClock += seconds;
    camera_.advance(seconds, around());
    if (floodShown) playback_.advance(seconds);
    publish();
}

void Controller::setPeakStep(std::size_t step) {
    peakStep_ = step;
    if (followingPeak_) playback_.goToStep(step);
    publish();
}

std::vector<FrameState> Controller::statesAhead() const {
    std::vector<FrameState> states;
    if (playback_.playing()) {
        const std::vector<double>& times = scene_->flood->info().times;
        const std::size_t next = scene_->flood->stepsAt(state_.floodTime).before + 1;
        // The middle of the next interval needs both of its steps.
        const std::size_t from = next + 1 < times.size() ? next : 0;
        states.push_back(state_);
        states.back().floodTime = (times[from] + times[from + 1]) / 2;
    }
    if (const auto& flight = camera_.flight()) {
        for (const Pose& pose : {flight->ahead(0.5), flight->destination()}) {
            states.push_back(state_);
            states.back().head = pose;
        }
    }
    return states;
}

}  // namespace hw
