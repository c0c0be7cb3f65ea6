#include "scene/timed_layers.hpp"

#include <fmt/core.h>

#include <algorithm>

#include "air/placed_air.hpp"
#include "core/error.hpp"
#include "core/text.hpp"
#include "core/time.hpp"
#include "geo/network.hpp"

namespace hw {
namespace {

namespace fs = std::filesystem;

/// The one step of a run, at each of several times.
class SteadyFlood final : public FloodSource {
public:
    SteadyFlood(std::unique_ptr<FloodSource> source, std::vector<double> times, std::optional<double> epoch)
        : source_(std::move(source)), info_(source_->info()) {
        info_.times = std::move(times);
        info_.epoch = epoch;
    }

    const FloodInfo& info() const override { return info_; }
    Mesh readMesh() const override { return source_->readMesh(); }
    StepValues readStep(std::size_t /*step*/) const override { return source_->readStep(0); }

private:
    std::unique_ptr<FloodSource> source_;
    FloodInfo info_;
};

glm::dvec2 spanOf(const Logbook& log) {
    glm::dvec2 span(INFINITY, -INFINITY);
    for (const auto& each : log.vessels)
        span = {std::min(span.x, each.second.fixes.front().time), std::max(span.y, each.second.fixes.back().time)};
    return span;
}

/// The flood's axis of time, as layers join it.
struct Clock {
    /// What to add to times that cover `span`.
    double join(glm::dvec2 span, bool isDated, const TimeShift& shift, const fs::path& file) {
        if (isDated && !epoch && isFree) epoch = span.x + shift.seconds - run.times[0];
        if (shift.toStart) return run.times[0] - span.x;
        if (isDated && !epoch) {
            reporter.warn(file.string() + ": the flood has no date, so this starts when the flood does. Give --start.");
            return run.times[0] - span.x + shift.seconds;
        }
        const double added = shift.seconds - (isDated ? epoch.value_or(0) : 0);
        if (!isFree && span.y > span.x && (span.x + added > run.times.back() || span.y + added < run.times[0])) {
            reporter.warn(
                fmt::format(R"({}: it is of another time than the flood{}, so it is never shown. Give --time-offset )"
                            R"(start, or "time_offset": {:.0f}, to start them together.)",
                            file.string(), isDated ? ", from " + formatIsoTime(span.x) : "",
                            run.times[0] - span.x - added + shift.seconds));
        }
        return added;
    }

    const FloodInfo& run;
    Reporter& reporter;
    bool isFree = run.times.size() == 1 && !run.isMaximum;
    std::optional<double> epoch = run.epoch;
};

void warnOfFaults(const TrackFaults& faults, const TrackSource& source, Reporter& reporter) {
    std::vector<std::string> skipped;
    for (const auto& [count, what] : {std::pair(faults.checksums, "with a bad checksum"),
                                      {faults.jumps, "that made an impossible jump"},
                                      {faults.unplaced, "with no position or no time"}}) {
        if (count > 0) skipped.push_back(fmt::format("{} {}", count, what));
    }
    const std::string file = source.files[0].string();
    if (!skipped.empty()) reporter.warn(fmt::format("{}: reports were skipped: {}.", file, listOf(skipped, "and")));
    if (faults.gaps > 0) {
        reporter.warn(
            fmt::format(R"({}: {} {} over {:g} s, in which a vessel is not shown. --max-gap, or "max_gap", bridges )"
                        "longer ones with straight lines, which may cross land.",
                        file, faults.gaps, faults.gaps == 1 ? "gap is" : "gaps are", source.longestGapS));
    }
}

}  // namespace

bool TimedLayers::attempt(const std::string& key, const std::function<void()>& work) const {
    try {
        work();
        return true;
    } catch (const InputError& error) {
        if (key.empty() || !isDispensable_) throw;
        reporter_.warn(fmt::format("{} {} is left out.", error.what(), key));
        return false;
    }
}

TimedLayers::TimedLayers(const SceneFile& file, const DiskCache& cache, Reporter& reporter)
    : reporter_(reporter), isDispensable_(file.hasFlood() || file.hasSimulation) {
    const auto requireLocal = [](const std::vector<fs::path>& files) {
        for (const fs::path& each : files) {
            if (isAddress(each)) throw InputError(each, "this cannot be read from a server. Download it first.");
        }
    };
    for (const TrackSource& source : file.vessels) {
        attempt(source.key, [&] {
            requireLocal(source.files);
            tracks_.push_back({source, readTracks(source, cache, reporter)});
        });
    }
    for (const AirSource& source : file.volumes) {
        attempt(source.key, [&] {
            requireLocal(source.files);
            volumes_.push_back({source, readAirFields(source, reporter)});
        });
    }
}

RasterExtent TimedLayers::extent() const {
    RasterExtent extent;
    extent.crs = Crs::lonLat();
    if (!volumes_.empty()) {
        extent.crs = volumes_[0].fields[0].grid->crs;
        extent.bounds = volumes_[0].fields[0].grid->bounds();
    } else {
        for (const Tracks& tracks : tracks_) {
            for (const auto& each : tracks.log.vessels) {
                for (const Fix& fix : each.second.fixes) extent.bounds.add(fix.position);
            }
        }
        extent.bounds = extent.bounds.grown(std::max(0.003, 0.05 * glm::length(extent.bounds.size())));
    }
    if (extent.crs.isGeographic()) extent.bounds = extent.bounds.intersection({{-400, -90}, {400, 90}});
    return extent;
}

void TimedLayers::shareClock(OpenedRun& run) {
    Clock clock{run.source->info(), reporter_};
    std::vector<double> steps;
    for (Fields& volume : volumes_) {
        const AirField& first = volume.fields[0];
        const double added =
            clock.join({first.times.front(), first.times.back()}, first.isDated, volume.source.shift, first.files[0]);
        for (AirField& field : volume.fields) {
            for (double& time : field.times) time += added;
        }
        if (steps.empty()) steps = first.times;
    }
    glm::dvec2 sailed(INFINITY, -INFINITY);
    for (Tracks& tracks : tracks_) {
        const glm::dvec2 span = spanOf(tracks.log);
        const double added = clock.join(span, tracks.log.isDated, tracks.source.shift, tracks.source.files[0]);
        for (auto& each : tracks.log.vessels) {
            for (Fix& fix : each.second.fixes) fix.time += added;
        }
        sailed = {std::min(sailed.x, span.x + added), std::max(sailed.y, span.y + added)};
    }
    if (steps.size() < 2 && sailed.y >= sailed.x) {
        const double interval = std::max(1.0, std::ceil((sailed.y - sailed.x) / 60));
        steps = {sailed.x};
        while (steps.back() < sailed.y) steps.push_back(std::min(steps.back() + interval, sailed.y));
    }
    if (clock.isFree && !steps.empty()) {
        const std::optional<double> epoch = clock.epoch;
        run.source = std::make_unique<SteadyFlood>(std::move(run.source), std::move(steps), epoch);
    }
}

void TimedLayers::placeFleet(Scene& scene) {
    Fleet fleet{.longestGapS = 0};
    for (const Tracks& tracks : tracks_) fleet.longestGapS = std::max(fleet.longestGapS, tracks.source.longestGapS);
    const Transform fromLonLat(Crs::lonLat(), scene.crs);
    for (Tracks& tracks : tracks_) {
        const fs::path& file = tracks.source.files[0];
        const bool placed = attempt(tracks.source.key, [&] {
            if (!scene.crs.known())
                throw InputError(file, "the scene has no place on Earth to put them. Give the flood's --crs.");
        });
        if (!placed) continue;
        TrackFaults& faults = tracks.log.faults;
        const std::size_t before = fleet.vessels.size();
        for (auto& each : tracks.log.vessels) {
            std::vector<Fix>& fixes = each.second.fixes;
            placeTrack(fixes, fromLonLat);
            if (std::ranges::none_of(fixes, [&](const Fix& fix) { return scene.bounds.contains(fix.position); }))
                continue;
            for (std::size_t i = 1; i < fixes.size(); ++i)
                faults.gaps += fixes[i].time - fixes[i - 1].time > fleet.longestGapS ? 1 : 0;
            fleet.vessels.push_back(std::move(each.second));
        }
        if (fleet.vessels.size() == before)
            reporter_.warn(file.string() +
                           ": no vessel enters the scene. Check that longitude and latitude are not swapped.");
        tracks.source.longestGapS = fleet.longestGapS;
        warnOfFaults(faults, tracks.source, reporter_);
        for (const auto count : {&TrackFaults::checksums, &TrackFaults::jumps, &TrackFaults::repeats,
                                 &TrackFaults::unplaced, &TrackFaults::gaps})
            fleet.faults.*count += faults.*count;
        std::ranges::copy(tracks.source.files, std::back_inserter(scene.sources.vessels));
    }
    if (!scene.sources.vessels.empty()) scene.fleet = std::make_shared<const Fleet>(std::move(fleet));
}

void TimedLayers::place(Scene& scene, const AirWishes& wishes) {
    placeFleet(scene);
    if (volumes_.empty()) return;
    attempt(volumes_[0].source.key, [&] {
        std::vector<AirField> fields;
        for (Fields& volume : volumes_) std::ranges::move(volume.fields, std::back_inserter(fields));
        const std::string file = fields[0].files[0].string();
        if (!fields[0].grid->crs.known() && scene.crs.known())
            reporter_.warn(
                file +
                R"(: it states no coordinate system, so it is taken to be in the scene's. If not, give its "crs".)");
        if (fields[0].grid->crs.known() && !scene.crs.known())
            throw InputError(file, "the scene has no place on Earth to put it. Give the flood's --crs.");
        if (const std::string& assumed = fields[0].layers.assumption; !assumed.empty())
            reporter_.warn(fmt::format(R"({}: {}. A scene file may give its "heights".)", file, assumed));
        const auto air = std::make_shared<const PlacedAir>(std::move(fields), scene.crs, scene.bounds, scene.terrain);
        reporter_.progress("Reading the concentrations");
        scene.airSurvey = surveyAir(*air, 0, wishes);
        scene.air = air;
        for (const Fields& volume : volumes_)
            std::ranges::copy(volume.source.files, std::back_inserter(scene.sources.volumes));
    });
}

}  // namespace hw
