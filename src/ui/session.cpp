#include "ui/session.hpp"

#include "core/error.hpp"
#include "state/aboard.hpp"

namespace hw {
namespace {

constexpr double insetEverySeconds = 1;

}  // namespace

Session::Session(SceneRequest request, Controller controller, const DiskCache& cache,
                 const std::shared_ptr<const Scene>& planned)
    : request_(std::move(request)),
      controller_(std::move(controller)),
      guide_(std::make_unique<Guide>(controller_, cache, planned)),
      analyst_(std::make_unique<Analyst>(controller_.sharedScene(), cache)),
      insetAgeSeconds_(insetEverySeconds) {}

void Session::useDevice(gpu::Device& device, const MemoryBudget& budget) {
    if (!renderer_) renderer_ = std::make_unique<Renderer>(device, controller_.sharedScene(), budget);
}

void Session::releaseDevice() {
    renderer_.reset();
    report_ = {};
    caughtUp_ = false;
    analyst_->forgetInset();
}

void Session::inheritTiles(const Session& other) {
    if (other.renderer_) renderer_->inherit(*other.renderer_);
}

std::shared_ptr<void> Session::retire() {
    using Work = std::pair<std::unique_ptr<Analyst>, std::unique_ptr<Guide>>;
    return std::make_shared<Work>(std::move(analyst_), std::move(guide_));
}

FrameState Session::shown() const {
    FrameState state = controller_.state();
    if (report_.waterShown && state.layers.water) state.floodTime = report_.floodTime;
    return state;
}

void Session::inspect(const Aim& aim) {
    const FrameState state = shown();
    auto hit = Surroundings(scene(), state).pick(rayAlong(state.head, aim));
    Voyage voyage = state.voyage;
    const std::string vessel = vesselAlong(scene(), state, rayAlong(state.head, aim), hit ? hit->distance : INFINITY);
    if (!vessel.empty() || !voyage.rides) voyage.vessel = vessel;
    controller_.apply(command::SetVoyage{voyage});
    if (!vessel.empty()) hit.reset();
    const bool building = hit && hit->kind == Pick::Kind::Building;
    controller_.apply(command::SelectBuilding{building ? std::optional(hit->building) : std::nullopt});
    analyst_->traceHistory(hit && !building && scene().flood ? std::optional(hit->position) : std::nullopt);
}

std::string Session::apply(const StateCommand& command) {
    if (const auto* act = std::get_if<command::Act>(&command)) {
        if (act->action == Action::Inspect) inspect(act->aim);
        if (act->action == Action::JumpToPeak) analyst_->summarise();
    }
    if (std::holds_alternative<command::SelectBuilding>(command) ||
        std::holds_alternative<command::GoToBuilding>(command)) {
        analyst_->traceHistory(std::nullopt);
    }
    return guide_->apply(command);
}

void Session::advance(double seconds, std::optional<bool> wallsCaughtUp) {
    analyst_->update();
    if (const auto peak = analyst_->summary().peakStep()) controller_.setPeakStep(*peak);
    const bool floodShown = wallsCaughtUp.value_or(wasComplete_ && caughtUp_);
    controller_.advance(seconds, floodShown);
    guide_->advance(seconds, floodShown);
    // Until the first picture is whole, it has the processor and the disk to itself.
    if (!wasComplete_) return;
    analyst_->summarise();
    if (!std::exchange(plannedAhead_, true) && !scene().places.empty()) guide_->agenda().wantViews();
    insetAgeSeconds_ += seconds;
    if (insetAgeSeconds_ >= insetEverySeconds) {
        insetAgeSeconds_ = 0;
        analyst_->drawInset(shown().floodTime);
    }
}

void Session::draw(gpu::Frame& frame, gpu::Image& target, glm::ivec2 size, double verticalFovRadians) {
    const auto viewsFrom = [&](const Pose& head) { return std::vector{View::centred(head, size, verticalFovRadians)}; };
    const Shot shot{viewsFrom(controller_.state().head)[0], &target};
    draw(frame, {&shot, 1}, viewsFrom);
}

void Session::draw(gpu::Frame& frame, std::span<const Shot> shots,
                   const std::function<std::vector<View>(const Pose&)>& viewsFrom) {
    FrameState state = controller_.state();
    state.quality = std::min(state.quality, mostQuality_);
    try {
        report_ = renderer_->draw(frame, state, shots, Loading::Background);
        caughtUp_ =
            !state.layers.water || !scene().flood || (report_.waterShown && report_.floodTime == state.floodTime);
        wasComplete_ = wasComplete_ || complete();
        if (!wasComplete_) return;
        for (FrameState& ahead : guide_->statesAhead()) {
            ahead.quality = state.quality;
            for (const View& view : viewsFrom(ahead.head)) renderer_->prepare(ahead, view);
        }
    } catch (const InputError&) {
        // It cannot be told which has failed, so the air goes first.
        Layers layers = state.layers;
        (scene().air && layers.air ? layers.air : layers.water) = false;
        controller_.apply(command::SetLayers{layers});
        throw;
    }
}

}  // namespace hw
