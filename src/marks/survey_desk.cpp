#include "marks/survey_desk.hpp"

#include "core/process.hpp"
#include "scene/scene.hpp"

namespace hw {

SurveyDesk::SurveyDesk(DiskCache cache) : cache_(std::move(cache)), worker_(std::bind_front(&SurveyDesk::work, this)) {}

SurveyDesk::Status SurveyDesk::update(const std::shared_ptr<const Scene>& scene, const FrameState& state) {
    const std::lock_guard lock(mutex_);
    if (std::exchange(scene_, scene) != scene) {
        status_ = {};
        done_ = {};
    }
    wanted_ = SurveyOrder(*scene, state);
    if (!wanted_.wantsAnything()) wanted_ = {};
    Status status = status_;
    status.pending = wanted_ != done_;
    if (!status.pending) return status;
    changed_.notify_all();
    if (wanted_.surface == nullptr) status.findings.surface.reset();
    if (!wanted_.buildings) status.findings.buildings.reset();
    // An interval means nothing for another quantity.
    if (wanted_.settings.contoured != done_.settings.contoured) status.findings.contourInterval = 0;
    return status;
}

void SurveyDesk::work(const std::stop_token& stop) {
    lowerThreadPriority();
    std::shared_ptr<const Scene> scene;
    std::unique_ptr<Surveyor> surveyor;
    std::unique_lock lock(mutex_);
    while (changed_.wait(lock, stop, [&] { return wanted_ != done_; }) && !stop.stop_requested()) {
        const SurveyOrder order = wanted_;
        const bool isNew = std::exchange(scene, scene_) != scene_;
        lock.unlock();
        const auto progress = [&](double fraction) {
            const std::lock_guard brief(mutex_);
            if (stop.stop_requested() || scene != scene_ || !wanted_.wantsAnything()) throw Cancelled();
            status_.fractionRead = fraction;
        };
        std::optional<LayerFindings> found;
        try {
            if (isNew || !surveyor) surveyor = std::make_unique<Surveyor>(scene, cache_);
            found = surveyor->survey(order, progress);
        } catch (const Cancelled&) {
            // The next order is taken up.
        } catch (const std::exception& error) {
            scene->reporter->warn(error.what());
            found.emplace();
        }
        lock.lock();
        status_.fractionRead = -1;
        if (!found || scene != scene_) continue;
        status_.findings = *found;
        done_ = order;
    }
}

}  // namespace hw
