#include "ui/analyst.hpp"

#include <fmt/core.h>

#include <cmath>

#include "geo/typed_coordinate.hpp"

namespace hw {
namespace {

/// False if the job failed.
template <class T, class Into>
bool collect(Job<T>& job, Into& into, Reporter& reporter) {
    try {
        if (auto result = job.take()) into = std::move(*result);
        return true;
    } catch (const std::exception& error) {
        reporter.warn(error.what());
        return false;
    }
}

}  // namespace

Analyst::Analyst(std::shared_ptr<const Scene> scene, DiskCache cache)
    : scene_(std::move(scene)), cache_(std::move(cache)) {}

void Analyst::update() {
    Reporter& reporter = *scene_->reporter;
    collect(summaryJob_, summary_, reporter);
    collect(readingJob_, reading_, reporter);
    if (!collect(historyJob_, history_, reporter)) history_.reset();
    collect(searchJob_, found_, reporter);
    collect(insetJob_, inset_, reporter);
}

void Analyst::summarise() {
    if (!scene_->flood || !scene_->flood->source().isComplete()) return;
    if (std::exchange(summaryStarted_, true) || scene_->flood->info().times.size() < 2) return;
    summaryJob_.start([this](const auto& progress) {
        return summariseRun(*scene_->flood, cache_, [&](const RunSummary& soFar) {
            progress.post(soFar);
            return progress.wanted();
        });
    });
}

std::string Analyst::describePosition(glm::dvec2 point) const {
    std::call_once(transformMade_, [&] { toLonLat_ = Transform(scene_->crs, Crs::lonLat()); });
    if (const glm::dvec2 lonLat = toLonLat_(point); scene_->crs.known() && std::isfinite(lonLat.x)) {
        return formatLonLat(lonLat);
    }
    return fmt::format("x {:.2f}, y {:.2f}", point.x, point.y);
}

void Analyst::point(const std::optional<Ray>& ray, const FrameState& shown) {
    if (!ray) {
        readingJob_.cancel();
        reading_.reset();
        lastAsked_.reset();
    }
    if (!ray || readingJob_.busy()) return;
    const Asked asked{ray->origin, ray->direction, shown.floodTime, shown.layers};
    if (std::exchange(lastAsked_, asked) == asked) return;
    const double time = shown.floodTime;
    const PickTargets targets{shown.layers.buildings, shown.layers.water ? std::optional(time) : std::nullopt};
    readingJob_.start([this, along = *ray, targets, time](const auto&) -> std::optional<Reading> {
        const auto hit = pick(*scene_, along, targets);
        if (!hit) return std::nullopt;
        Reading reading{.pick = *hit, .position = describePosition(hit->position)};
        if (hit->kind == Pick::Kind::Building) {
            const Buildings::Description about = scene_->buildings->describe(hit->building);
            reading.building = about.name.empty() ? about.address : about.name;
        } else {
            reading.water = probe(*scene_, hit->position, time);
        }
        return reading;
    });
}

void Analyst::traceHistory(const std::optional<glm::dvec3>& point) {
    historyJob_.cancel();
    history_.reset();
    if (!point) return;
    history_ = {*point};
    historyProgress_ = 0;
    historyJob_.start([this, at = *point](const auto& progress) {
        PointHistory history{at, describePosition(at)};
        progress.post(history);
        while (!scene_->flood->source().isComplete()) {
            if (!progress.wanted()) return history;
            std::this_thread::sleep_for(std::chrono::milliseconds(100));
        }
        history.steps = probeHistory(*scene_, at, [&](double fraction) {
            historyProgress_ = fraction;
            return progress.wanted();
        });
        return history;
    });
}

void Analyst::find(const std::string& text, std::shared_ptr<const std::vector<Place>> places) {
    searchJob_.start([this, text, among = std::move(places)](const auto&) { return search(*scene_, *among, text); });
}

void Analyst::drawInset(double floodTime) {
    if (insetTime_ == floodTime || insetJob_.busy()) return;
    insetTime_ = floodTime;
    insetJob_.start([this, floodTime](const auto&) {
        if (!insetLand_) insetLand_.emplace(*scene_);
        return insetLand_->at(*scene_, floodTime);
    });
}

}  // namespace hw
