#include "tiles/scene_tiles.hpp"

#include <algorithm>

#include "tiles/mirror_level.hpp"

namespace hw {
namespace {

constexpr double coarseningStep = 1.4;
constexpr double mostCoarsening = 200;
constexpr std::size_t mostExpected = 8;

bool sameSteps(const StepPair& a, const StepPair& b) {
    return a.before == b.before && a.after == b.after;
}

}  // namespace

SceneTiles::SceneTiles(std::shared_ptr<const Scene> scene, const TileLimits& limits)
    : scene_(std::move(scene)),
      grid_(TileGrid::covering(scene_->bounds, scene_->terrain->lattice())),
      limits_(limits),
      store_(limits.keptBytes) {}

Sight SceneTiles::sightOf(const TileQuery& query, Urgency::Need need, bool live) const {
    return {query.view, Detail::of(query.view.pixelAngle * coarsening_, query.fineness), need, live};
}

Selection SceneTiles::select(const TileQuery& query, const Sight& sight, const std::optional<StepPair>& steps) {
    Selection chosen{.detail = sight.detail};
    if (steps) {
        const Flood& flood = *scene_->flood;
        const double from = flood.info().times[steps->before];
        const double to = flood.info().times[steps->after];
        chosen.floodTime = std::clamp(query.floodTime, from, to);
        chosen.stepFraction = to > from ? static_cast<float>((*chosen.floodTime - from) / (to - from)) : 0;
        chosen.water = selectWater(store_, *scene_, sight, *steps);
        if (query.towardSun && !chosen.water.tiles.empty()) {
            chosen.mirrorLevel =
                selectMirrorLevel(store_, flood, sight, {steps->before, steps->after, chosen.stepFraction});
        }
        if (query.waves && flood.info().hasVelocity)
            chosen.waves = selectWaves(store_, flood, sight, *steps, chosen.water);
    }
    chosen.ground = selectGround(store_, *scene_, grid_, sight, query.layers, chosen.water.top);
    if (query.layers.buildings && scene_->buildings) {
        chosen.buildings = selectBuildings(store_, *scene_->buildings, grid_, sight, query.towardSun);
    }
    return chosen;
}

bool SceneTiles::fitsLimits(const Selection& selection) {
    const std::size_t pages = std::max(selection.ground.heights.size(), selection.ground.colours.size());
    const double load = std::max(static_cast<double>(store_.neededBytes()) / static_cast<double>(limits_.shownBytes),
                                 static_cast<double>(pages) / static_cast<double>(limits_.pages));
    if (load > 1 && coarsening_ < mostCoarsening) {
        coarsening_ *= coarseningStep;
        scene_->reporter->warn(
            "This view needs more memory than the budget allows, so it is drawn with less detail. "
            "Raise --main-memory and --gpu-memory, or lower --quality.");
        return false;
    }
    if (load < 0.3 && store_.missing() == 0) coarsening_ = std::max(1.0, coarsening_ / coarseningStep);
    return true;
}

void SceneTiles::followTime(const TileQuery& query, const Sight& sight) {
    const StepPair asked = scene_->flood->stepsAt(query.floodTime);
    if (shownSteps_ && sameSteps(*shownSteps_, asked)) {
        coming_.reset();
        return;
    }
    const auto arrive = [&] {
        if (!selectWater(store_, *scene_, coming_->second, coming_->first).complete) return false;
        shownSteps_ = coming_->first;
        coming_.reset();
        return true;
    };
    // Steps on their way are finished first. Otherwise a quick scrub would never show any.
    if (coming_ && (!arrive() || sameSteps(*shownSteps_, asked))) return;
    coming_ = {asked, {sight.view, sight.detail}};
    arrive();
}

Selection SceneTiles::selectNow(const TileQuery& query) {
    const bool timeStill = std::exchange(lastFloodTime_, query.floodTime) == query.floodTime;
    if (!query.water) {
        shownSteps_.reset();
        coming_.reset();
    }
    Selection chosen;
    do {
        store_.collect();
        Sight sight = sightOf(query, Urgency::Need::Now, true);
        if (query.water) followTime(query, sight);
        sight.resting = timeStill && !coming_;
        chosen = select(query, sight, shownSteps_);
    } while (!fitsLimits(chosen));
    chosen.missing = store_.missing();
    if (!chosen.mirrorLevel && query.towardSun && chosen.missing > 0) chosen.mirrorLevel = lastMirrorLevel_;
    lastMirrorLevel_ = chosen.mirrorLevel;

    for (const TileQuery& ahead : std::exchange(expected_, {})) {
        // Reading ahead while the present is late would push out the steps that it is waiting for.
        const bool water = ahead.water && !coming_;
        select(ahead, sightOf(ahead, Urgency::Need::Soon, true),
               water ? std::optional(scene_->flood->stepsAt(ahead.floodTime)) : std::nullopt);
    }
    store_.start();
    store_.trim();
    return chosen;
}

Selection SceneTiles::selectComplete(const TileQuery& query) {
    expected_.clear();
    coming_.reset();
    if (query.water) shownSteps_ = scene_->flood->stepsAt(query.floodTime);
    for (;;) {
        store_.collect();
        Selection chosen =
            select(query, sightOf(query, Urgency::Need::Now, false), query.water ? shownSteps_ : std::nullopt);
        if (!fitsLimits(chosen)) continue;
        store_.start();
        if (store_.missing() == 0) {
            store_.trim();
            return chosen;
        }
        store_.finishNeeded();
    }
}

void SceneTiles::expect(const TileQuery& query) {
    if (expected_.size() < mostExpected) expected_.push_back(query);
}

}  // namespace hw
