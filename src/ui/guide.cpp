#include "ui/guide.hpp"

#include <fmt/core.h>

#include <algorithm>

#include "core/error.hpp"
#include "core/text.hpp"

namespace hw {
namespace {

constexpr double unfadeSeconds = 0.3;

/// Round and round a list that is not empty.
std::size_t stepped(std::size_t from, int steps, std::size_t count) {
    const auto size = static_cast<std::ptrdiff_t>(count);
    return static_cast<std::size_t>(((static_cast<std::ptrdiff_t>(from) + steps) % size + size) % size);
}

}  // namespace

Guide::Guide(Controller& controller, DiskCache cache, const std::shared_ptr<const Scene>& planned)
    : controller_(controller),
      agenda_(planned ? planned : controller.sharedScene(), std::move(cache)),
      listed_(agenda_.programme().places()) {}

bool Guide::moving() const {
    return (phase_ == Phase::Waiting && !paused_) || playing() || (phase_ == Phase::Flying && !paused_) ||
           phase_ == Phase::Cutting || (pilot_ && !pilot_->resting()) || fadeLeft_ > 0;
}

Guide::Basis Guide::basis() const {
    const Programme& programme = agenda_.programme();
    Basis now{programme.settings()};
    // A flight that is under way becomes a cut as soon as someone asks for that.
    now.settings.fades = programme.fades(stop_.has_value());
    if (stop_) now.tour = programme.tour();
    if (!stop_ && place_) now.place = listed_->at(*place_);
    return now;
}

void Guide::followEdits() {
    const Programme::Places& places = agenda_.programme().places();
    if (places == listed_) return;
    if (place_ && *place_ < listed_->size()) {
        const auto found = std::ranges::find(*places, (*listed_)[*place_].position, &Place::position);
        const bool stays = *place_ < places->size() && (*places)[*place_].position == (*listed_)[*place_].position;
        if (!stays) place_ = found != places->end() ? std::optional(found - places->begin()) : std::nullopt;
        if (!place_ && !stop_ && leads()) phase_ = Phase::Free;
    }
    listed_ = places;
    controller_.apply(command::SetPlaces{*places == controller_.scene().places ? nullptr : places});
}

void Guide::giveUp(const std::string& reason) {
    if (opening_) throw InputError(reason);
    endTour();
    phase_ = Phase::Free;
    steps_ = 0;
    agenda_.tell(reason);
}

bool Guide::aimAtPlace() {
    const std::vector<Place>* places = agenda_.places();
    if (places == nullptr) return false;
    followEdits();
    if (places->empty()) {
        place_.reset();
        giveUp("The scene has no places, and no flooded spot to suggest. Add a place first.");
        return false;
    }
    if (!openingPlace_.empty()) place_ = findPlace(*places, std::exchange(openingPlace_, {}));
    if (const int steps = std::exchange(steps_, 0); steps != 0 || !place_) {
        place_ = stepped(place_.value_or(0), place_ || steps <= 0 ? steps : steps - 1, places->size());
        agenda_.tell((*places)[*place_].name);
    }
    const Place& place = (*places)[*place_];
    if (!controller_.scene().bounds.contains(place.position)) {
        giveUp(fmt::format("{} lies outside the scene. Check its coordinates.", inQuotes(place.name)));
        return false;
    }
    if (unplanned_) {
        letGo();
        passOn(command::GoToPlace{*place_});
        return false;
    }
    agenda_.wantViews();
    const PlannedView* view = agenda_.view(*place_, opening_);
    if (view == nullptr) return false;
    warnOfBrokenLimits(*view, *controller_.scene().reporter);
    destination_ = controller_.state();
    destination_.head = view->pose;
    return true;
}

bool Guide::aimAtStop() {
    const Tour* tour = agenda_.tour();
    if (tour == nullptr) return false;
    const std::size_t count = tour->stops.size();
    if (count == 0) {
        giveUp("The tour has no stops. Add a place, or a stop.");
        return false;
    }
    const int way = steps_ < 0 ? -1 : 1;
    std::size_t index = stepped(std::min(stop_.value(), count - 1), std::exchange(steps_, 0), count);
    const auto isPassedBy = [&](const Tour::Stop& each) {
        return each.place && !each.pose && !controller_.scene().bounds.contains(each.place->position);
    };
    for (std::size_t tries = 0; tries < count && isPassedBy(tour->stops[index]); ++tries)
        index = stepped(index, way, count);
    stop_ = index;
    const Timeline* timeline = agenda_.timeline(tourStart_);
    if (timeline == nullptr) return false;

    Tour staged = *tour;
    if (holdsTime_) staged.holdFloodTime();
    staging_ = Staging(staged);
    timeline_ = *timeline;
    const double arrival = timeline->arrivalAt(index);
    joinsAt_ = std::clamp(leftAt_.value_or(arrival), arrival, timeline->departureAt(index));
    destination_ = controller_.state();
    timeline->apply(joinsAt_, destination_);
    return true;
}

void Guide::pursue() {
    if (!unplanned_) controller_.apply(command::Halt{});
    if (!(stop_ ? aimAtStop() : aimAtPlace())) return;
    basis_ = basis();
    if (std::exchange(opening_, false)) controller_.apply(command::Carry{destination_.head});
    if (pilot_ || controller_.camera().moving()) return;
    // Noted once, since rising water may go on lifting the eye.
    if (!origin_) origin_ = controller_.state().head;
    if (origin_ == destination_.head) return arrive();
    if (agenda_.programme().fades(stop_.has_value())) {
        pilot_.emplace(Leg::cut(*origin_, destination_.head));
    } else if (const Leg* leg = agenda_.leg(*origin_, destination_.head)) {
        pilot_.emplace(*leg);
    } else {
        return;
    }
    originTime_ = controller_.state().floodTime;
    phase_ = Phase::Flying;
}

void Guide::update(const Screens& screens) {
    try {
        agenda_.update(screens);
        followEdits();
        if (leads() && phase_ != Phase::Waiting && basis_ != basis()) setOut();
        if (phase_ == Phase::Waiting) pursue();
        followEdits();
    } catch (...) {
        if (phase_ != Phase::Waiting) throw;
        const bool toPlace = !stop_ && !opening_;
        endTour();
        letGo();
        if (toPlace && place_) passOn(command::GoToPlace{*place_});
        throw;
    }
}

void Guide::arrive() {
    pilot_.reset();
    if (phase_ == Phase::Cutting) {
        phase_ = Phase::Free;
    } else if (!stop_) {
        phase_ = Phase::Arrived;
        paused_ = false;
    } else {
        phase_ = Phase::Touring;
        paused_ = paused_ || std::exchange(staysOnArrival_, false);
        leftAt_.reset();
        pilot_.emplace(timeline_.value(), joinsAt_);
        carry();
    }
}

void Guide::carry() {
    const FrameState planned = pilot_.value().appliedTo(controller_.state());
    controller_.apply(command::Carry{planned.head});
    controller_.apply(command::SetFade{std::max(planned.fade, fadeLeft_)});
    if (phase_ == Phase::Touring) {
        stop_ = timeline_.value().stopAt(pilot_->seconds());
        staging_.apply(planned, controller_);
        controller_.apply(command::SetCaption{planned.caption});
    } else if (phase_ == Phase::Flying && stop_ && (!pilot_->cuts() || planned.head == destination_.head)) {
        // The water runs forward on the way, as it would in the tour, and is never seen to run backward.
        FrameState joining = destination_;
        if (!pilot_->cuts() && originTime_ < joining.floodTime)
            joining.floodTime = glm::mix(originTime_, joining.floodTime, pilot_->share());
        staging_.apply(joining, controller_);
    }
}

void Guide::advance(double seconds, bool floodShown) {
    if (fadeLeft_ > 0) {
        fadeLeft_ = std::max(0.0F, fadeLeft_ - static_cast<float>(seconds / unfadeSeconds));
        controller_.apply(command::SetFade{fadeLeft_});
    }
    if (!pilot_) return;
    const bool onCourse = phase_ == Phase::Flying || phase_ == Phase::Touring || phase_ == Phase::Cutting;
    pilot_->advance(seconds, phase_ == Phase::Cutting || (onCourse && !paused_), floodShown);
    carry();
    if (phase_ == Phase::Touring) {
        if (!pilot_->ended() || paused_) return;
        endTour();
        pilot_.reset();
    } else if (onCourse && pilot_->ended()) {
        arrive();
    } else if (!onCourse && pilot_->resting()) {
        pilot_.reset();
    }
}

std::vector<FrameState> Guide::statesAhead() const {
    std::vector<FrameState> states = controller_.statesAhead();
    const FrameState& now = controller_.state();
    if (pilot_ && phase_ != Phase::Waiting && phase_ != Phase::Free) {
        std::vector<FrameState> onTheWay = pilot_->statesAhead(now, *controller_.scene().flood);
        if (phase_ == Phase::Flying && staging_.setsTime() && !onTheWay.empty())
            onTheWay.back().floodTime = destination_.floodTime;
        if (phase_ == Phase::Touring && !staging_.setsTime()) {
            std::erase_if(onTheWay, [&](const FrameState& state) { return state.head == now.head; });
            for (FrameState& state : onTheWay) state.floodTime = now.floodTime;
        }
        states.insert(states.end(), onTheWay.begin(), onTheWay.end());
    } else if (!stop_ && place_ && (phase_ == Phase::Waiting || phase_ == Phase::Arrived) && !listed_->empty()) {
        const PlannedView* view =
            agenda_.knownView(stepped(*place_, phase_ == Phase::Arrived ? 1 : 0, listed_->size()));
        if (view != nullptr && view->pose != now.head) {
            states.push_back(now);
            states.back().head = view->pose;
        }
    }
    const FloodSource& run = controller_.scene().flood->source();
    if (!run.isComplete())
        std::erase_if(states, [last = run.lastReadyTime()](const FrameState& state) { return state.floodTime > last; });
    return states;
}

}  // namespace hw
