#include "tiles/scene_tiles.hpp"

#include <algorithm>
#include <unordered_set>

#include "tiles/mirror_level.hpp"

namespace hw {
namespace {

constexpr double coarseningStep = 1.4;
constexpr double mostCoarsening = 200;
constexpr std::size_t mostExpected = 1024;

bool sameSteps(const StepPair& a, const StepPair& b) {
    return a.before == b.before && a.after == b.after;
}

template <class Pages>
std::size_t distinctPages(const std::vector<Selection>& selections, Pages GroundSelection::*pages) {
    if (selections.size() == 1) return (selections[0].ground.*pages).size();
    std::unordered_set<TileKey, TileKey::Hash> keys;
    for (const Selection& selection : selections) {
        for (const auto& page : selection.ground.*pages) keys.insert(page.key);
    }
    return keys.size();
}

}  // namespace

SceneTiles::SceneTiles(std::shared_ptr<const Scene> scene, const TileLimits& limits)
    : scene_(std::move(scene)),
      grid_(TileGrid::covering(scene_->bounds, scene_->terrain->lattice())),
      limits_(limits),
      store_(limits.keptBytes) {}

void SceneTiles::inherit(const SceneTiles& other) {
    const Scene &own = *scene_, &theirs = *other.scene_;
    if (grid_.origin != other.grid_.origin || grid_.rootSide != other.grid_.rootSide || own.imagery != theirs.imagery ||
        own.buildings != theirs.buildings)
        return;
    store_.inherit(other.store_, [&](const TileKey& key) {
        using Kind = TileKey::Kind;
        if (key.kind != Kind::Buildings && (key.kind != Kind::Terrain || own.terrain != theirs.terrain))
            return key.kind == Kind::Colour;
        const Box2 shown = grid_.square(key).intersection(own.bounds),
                   was = grid_.square(key).intersection(theirs.bounds);
        return shown.min == was.min && shown.max == was.max;
    });
}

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
        if (query.foam && flood.info().hasVelocity)
            chosen.foam = selectFoam(store_, *scene_, sight, *steps, chosen.water, foamLevelsAt(query.fineness),
                                     query.layers.buildings);
    }
    chosen.ground = selectGround(store_, *scene_, grid_, sight, query.layers, chosen.water.top);
    if (query.layers.buildings && scene_->buildings) {
        chosen.buildings = selectBuildings(
            store_, *scene_->buildings, grid_, sight, query.towardSun,
            query.layers.imagery && roofs_.mayApply() ? &roofs_ : nullptr,
            scene_->flood && scene_->flood->info().isLive() ? std::optional(scene_->bounds) : std::nullopt);
    }
    return chosen;
}

bool SceneTiles::fitsLimits(const std::vector<Selection>& selections) {
    const std::size_t pages = std::max(distinctPages(selections, &GroundSelection::heights),
                                       distinctPages(selections, &GroundSelection::colours));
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

SceneTiles::Coming SceneTiles::comingFor(std::span<const TileQuery> queries, const StepPair& steps,
                                         Urgency::Need need) const {
    Coming coming{steps};
    for (const TileQuery& query : queries) coming.sights.push_back(sightOf(query, need, false));
    return coming;
}

bool SceneTiles::gather(Coming& coming) {
    bool whole = true;
    for (const Sight& sight : coming.sights)
        whole = selectWater(store_, *scene_, sight, coming.steps).complete && whole;
    coming.whole = coming.whole || whole;
    return coming.whole;
}

void SceneTiles::followTime(std::span<const TileQuery> queries) {
    const StepPair asked = scene_->flood->stepsAt(queries[0].floodTime);
    // The other nodes move to them in this frame, so a tile that is late must be stood in for.
    if (holdsComingTime() && sameSteps(announced_->steps, asked)) shownSteps_ = asked;
    if (shownSteps_ && sameSteps(*shownSteps_, asked)) {
        coming_.reset();
        return;
    }
    const auto arrive = [&] {
        if (!gather(*coming_)) return false;
        shownSteps_ = coming_->steps;
        coming_.reset();
        return true;
    };
    // Steps on their way are finished first. Otherwise a quick scrub would never show any.
    if (coming_ && (!arrive() || sameSteps(*shownSteps_, asked))) return;
    coming_ = comingFor(queries, asked, Urgency::Need::Now);
    arrive();
}

void SceneTiles::announce(std::span<const TileQuery> queries, std::optional<double> comingTime) {
    if (!comingTime || coming_ || !queries[0].water) {
        announced_.reset();
        return;
    }
    const StepPair steps = scene_->flood->stepsAt(*comingTime);
    if (!announced_ || !sameSteps(announced_->steps, steps)) {
        announced_ = comingFor(queries, steps, Urgency::Need::Soon);
    }
    if (!gather(*announced_)) return;
    // From now on it follows the view, with its waves.
    announced_->sights.clear();
    for (const TileQuery& query : queries) select(query, sightOf(query, Urgency::Need::Soon, true), steps);
}

void SceneTiles::selectExpected(bool live) {
    for (const TileQuery& ahead : std::exchange(expected_, {})) {
        // Reading ahead while the present is late would push out the steps that it is waiting for.
        const bool water = ahead.water && !coming_;
        select(ahead, sightOf(ahead, Urgency::Need::Soon, live),
               water ? std::optional(scene_->flood->stepsAt(ahead.floodTime)) : std::nullopt);
    }
}

std::vector<Selection> SceneTiles::selectNow(std::span<const TileQuery> queries, std::optional<double> comingTime) {
    const TileQuery& shared = queries[0];
    const bool timeStill = std::exchange(lastFloodTime_, shared.floodTime) == shared.floodTime;
    if (!shared.water) {
        shownSteps_.reset();
        coming_.reset();
    }
    std::vector<Selection> chosen;
    do {
        store_.collect();
        if (shared.water) followTime(queries);
        chosen.clear();
        for (const TileQuery& query : queries) {
            Sight sight = sightOf(query, Urgency::Need::Now, true);
            sight.resting = timeStill && !coming_ && !comingTime;
            chosen.push_back(select(query, sight, shownSteps_));
        }
    } while (!fitsLimits(chosen));

    const std::size_t missing = store_.missing();
    std::optional<double> mirrorLevel;
    for (Selection& selection : chosen) {
        selection.missing = missing;
        if (!selection.mirrorLevel && shared.towardSun && missing > 0) selection.mirrorLevel = lastMirrorLevel_;
        if (selection.mirrorLevel) mirrorLevel = selection.mirrorLevel;
    }
    lastMirrorLevel_ = mirrorLevel;

    announce(queries, comingTime);
    selectExpected(true);
    store_.start();
    store_.trim();
    return chosen;
}

std::vector<Selection> SceneTiles::selectComplete(std::span<const TileQuery> queries) {
    coming_.reset();
    announced_.reset();
    if (queries[0].water) shownSteps_ = scene_->flood->stepsAt(queries[0].floodTime);
    for (;;) {
        store_.collect();
        std::vector<Selection> chosen;
        for (const TileQuery& query : queries) {
            chosen.push_back(
                select(query, sightOf(query, Urgency::Need::Now, false), query.water ? shownSteps_ : std::nullopt));
        }
        if (!fitsLimits(chosen)) continue;
        const bool complete = store_.missing() == 0;
        if (complete) selectExpected(false);
        store_.start();
        if (complete) {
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
