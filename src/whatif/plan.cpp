#include "whatif/plan.hpp"

#include <fmt/core.h>

#include <algorithm>

#include "core/error.hpp"
#include "core/text.hpp"
#include "core/time.hpp"
#include "formats/limits.hpp"
#include "ground/raster_terrain.hpp"
#include "scene/changes_json.hpp"
#include "scene/peak.hpp"
#include "scene/places.hpp"
#include "scene/places/locate.hpp"

namespace hw {
namespace {

using Plan = SimulationPlan;

/// An empty object if the scene has none.
JsonValue simulationOf(const Scene& scene) {
    const std::filesystem::path& file = scene.sources.sceneFile;
    const auto given = file.empty() ? std::nullopt : JsonValue::readFile(file).find("simulation");
    return given ? *given : JsonValue::parse("{}", file.empty() ? scene.flood->info().files.at(0) : file);
}

bool namesFlood(const std::optional<JsonValue>& value) {
    return value && value->isText() && lowercase(trimmed(value->text())) == "flood";
}

/// The least of the usual round numbers that is `least` or more.
double roundedUp(double least, std::initializer_list<double> usual) {
    const double scale = std::pow(10, std::floor(std::log10(least)));
    const auto* const enough = std::ranges::find_if(usual, [&](double each) { return each * scale >= least * 0.999; });
    return scale * (enough == usual.end() ? 10 : *enough);
}

double usualInterval(double duration) {
    const double least = duration / 60;
    for (const double minutes : {0.5, 1., 2., 5., 10., 15., 30., 60., 120., 180., 360.}) {
        if (least > 20 && 60 * minutes >= least) return 60 * minutes;
    }
    return roundedUp(least, {1, 2, 5});
}

class PlanReader {
public:
    PlanReader(const Scene& scene, const DiskCache& cache)
        : scene_(scene), cache_(cache), run_(scene.flood->info()), root_(simulationOf(scene)) {}

    Plan read(Reporter& progress) {
        root_.expectKeys(
            {"cell", "bounds", "manning", "buildings", "start", "duration", "save_every", "min_depth", "initial_level",
             "sea_level", "outflow", "inflows", "rain", "barriers", "breaches", "pours", "scenarios"},
            *scene_.reporter);
        plan_.standing.changes = readChanges(root_, scene_);
        readGridChoice(root_, plan_.standing);
        if (const auto manning = root_.find("manning")) plan_.manning = readSurface(*manning, 0, 1);
        if (const auto buildings = root_.find("buildings")) {
            plan_.buildingsAreSolid = buildings->flag();
            if (plan_.buildingsAreSolid && !scene_.buildings)
                buildings->fail(R"(the scene has none. Add "buildings".)");
        }
        readWater();
        // Rain wets every cell a little.
        plan_.leastDepthM = numberOr("min_depth", leastDepthM, 10, root_.find("rain") ? 0.02 : leastDepthM);
        readStart();
        if (!root_.find("start") && !root_.find("duration") && plan_.seaFromFlood) startBeforePeak(progress);
        readDuration();
        return std::move(plan_);
    }

private:
    double numberOr(const char* key, double least, double most, double usual) const {
        const auto value = root_.find(key);
        return value ? value->number(least, most) : usual;
    }

    Plan::Surface readSurface(const JsonValue& value, double least, double most) {
        if (!value.isText()) return {value.number(least, most)};
        plan_.files.push_back(pathInScene(scene_.sources.sceneFile, value.text()));
        // A roughness has no unit of length, even in a system of feet.
        const LayerSource source{.files = {plan_.files.back()},
                                 .metresPerZUnit = least == 0 ? std::optional(1.0) : std::nullopt};
        auto raster = openRasterTerrain(source, scene_.crs, cache_, scene_.reporter);
        if (!raster->bounds().overlaps(scene_.bounds))
            value.fail("that raster does not overlap the scene. Check its coordinate system.");
        return {Plan().manning.value, std::move(raster)};
    }

    static Plan::Edges readEdges(const JsonValue& object, const char* key) {
        Plan::Edges edges;
        for (const JsonValue& name : itemsOf(object, key, edges.size()))
            edges.set(name.choice({"west", "east", "south", "north", "no_data"}));
        return edges;
    }

    TimeSeries readSeries(const JsonValue& value, TimeSeries::Kind kind) const {
        return TimeSeries::read(value, kind, scene_, cache_);
    }

    void readSea(const JsonValue& sea) {
        std::optional<JsonValue> level = sea;
        double offsetM = 0;
        if (sea.isObject()) {
            sea.expectKeys({"level", "file", "files", "field", "date_order", "z_offset", "edges"}, *scene_.reporter);
            if (sea.find("edges")) plan_.seaEdges = readEdges(sea, "edges");
            if (const auto offset = sea.find("z_offset")) offsetM = offset->number(-1e4, 1e4);
            if (sea.find("level")) level = sea.find("level");
        }
        plan_.seaFromFlood = namesFlood(level);
        if (plan_.seaFromFlood && offsetM != 0)
            sea.fail(R"(a flood's levels are moved by its own "z_offset". Give it there.)");
        if (plan_.seaFromFlood) return;
        plan_.seaLevel = readSeries(*level, TimeSeries::Kind::Level);
        for (double& value : plan_.seaLevel->values) value += offsetM;
    }

    void readWater() {
        const auto initial = root_.find("initial_level"), sea = root_.find("sea_level"), rain = root_.find("rain");
        if (sea) readSea(*sea);
        if (rain) plan_.rain = readSeries(*rain, TimeSeries::Kind::Rain);
        for (const JsonValue& item : itemsOf(root_, "inflows", Changes::most)) {
            item.expectKeys({"name", "x", "y", "lon", "lat", "radius", "discharge"}, *scene_.reporter);
            const auto radius = item.find("radius");
            plan_.inflows.push_back({item.place(), readScenePoint(item, scene_), radius ? radius->number(0, 1e5) : 0,
                                     readSeries(item.require("discharge", "250"), TimeSeries::Kind::Discharge)});
            if (!isInScene(scene_, plan_.inflows.back().position))
                item.fail("it lies outside the scene. Check that its coordinates are not swapped.");
        }
        plan_.freeEdges = readEdges(root_, "outflow");
        if (!initial && !sea && !rain && plan_.inflows.empty() && !run_.isAbsent()) plan_.seaFromFlood = true;
        plan_.startsFromFlood = initial ? namesFlood(initial) : plan_.seaFromFlood;
        if (initial && !plan_.startsFromFlood) plan_.initialLevel = readSurface(*initial, -1e4, 1e4);
        if ((plan_.startsFromFlood || plan_.seaFromFlood) && run_.isAbsent())
            root_.fail(R"(it takes its water from the flood, and the scene has none. Add "flood", or give a level.)");
    }

    std::vector<TimeSeries*> allSeries() {
        std::vector<TimeSeries*> all;
        if (plan_.seaLevel) all.push_back(&*plan_.seaLevel);
        for (Plan::Inflow& inflow : plan_.inflows) all.push_back(&inflow.discharge);
        all.push_back(&plan_.rain);
        std::erase_if(all, [](const TimeSeries* series) { return series->times.empty(); });
        return all;
    }

    bool usesFlood() const { return plan_.startsFromFlood || plan_.seaFromFlood; }

    /// A run with no date takes one from the start, or from a series.
    void readStart() {
        const std::vector<TimeSeries*> all = allSeries();
        const auto dated = std::ranges::find_if(all, [](const TimeSeries* series) { return series->isDated; });
        const auto given = root_.find("start");
        std::optional<double> instant;
        if (given && given->isText()) {
            instant = parseIsoTime(given->text());
            if (!instant) given->failAsNot(R"(an ISO 8601 time, such as "2012-10-29T12:00:00Z")");
        }
        plan_.start = given && !instant ? given->number(-1e12, 1e12) : run_.times.front();
        if (!given && dated != all.end()) {
            const double own = plan_.start + run_.epoch.value_or(0);
            const bool covered = run_.epoch && own >= (*dated)->times.front() && own < (*dated)->times.back();
            if (!covered && !(run_.epoch && usesFlood())) instant = (*dated)->times.front();
        }
        plan_.epoch = run_.epoch;
        if (instant && plan_.epoch) plan_.start = *instant - *plan_.epoch;
        if (instant && !plan_.epoch) plan_.epoch = *instant - plan_.start;
        if (dated != all.end() && !plan_.epoch) plan_.epoch = (*dated)->times.front();
        if (given && usesFlood() && (plan_.start < run_.times.front() || plan_.start > run_.times.back()))
            given->fail("the flood, which gives it its water, has no step then. Give a time within the run.");
    }

    void startBeforePeak(Reporter& progress) {
        constexpr double leadSeconds = 6 * 3600, tailSeconds = 3 * 3600;
        if (run_.times.back() - run_.times.front() <= leadSeconds + tailSeconds) return;
        const RunSummary summary = summariseRun(*scene_.flood, cache_, [&](const RunSummary&) {
            progress.progress("Finding the flood's peak");
            return true;
        });
        const double peak = run_.times[summary.peakStep().value_or(0)];
        plan_.start = run_.times[scene_.flood->stepsAt(peak - leadSeconds).before];
        plan_.duration = std::min(peak + tailSeconds, run_.times.back()) - plan_.start;
    }

    void readDuration() {
        double end = usesFlood() ? run_.times.back() : -INFINITY;
        for (TimeSeries* series : allSeries()) {
            for (double& time : series->times) time += series->isDated ? -plan_.epoch.value_or(0) : plan_.start;
            if (!usesFlood()) end = std::max(end, series->times.back());
        }
        if (plan_.duration == 0) plan_.duration = end > plan_.start ? end - plan_.start : run_.isAbsent() ? 0 : 3600;
        plan_.duration = numberOr("duration", 1e-3, 1e9, plan_.duration);
        if (plan_.duration == 0) root_.require("duration", "3600");
        plan_.saveEvery = numberOr("save_every", 1e-4, 1e9, usualInterval(plan_.duration));

        const auto warnUnlessCovered = [&](const std::vector<double>& times, const char* what) {
            if (times.size() > 1 && (plan_.start < times.front() || plan_.start + plan_.duration > times.back() + 1e-3))
                root_.warn(fmt::format("it runs beyond the times of {}, whose nearest level is held.", what),
                           *scene_.reporter);
        };
        if (plan_.seaLevel) warnUnlessCovered(plan_.seaLevel->times, "its sea level");
        if (plan_.seaFromFlood) warnUnlessCovered(run_.times, "the flood");
    }

    const Scene& scene_;
    const DiskCache& cache_;
    const FloodInfo& run_;
    JsonValue root_;
    Plan plan_;
};

}  // namespace

Plan Plan::read(const Scene& scene, const DiskCache& cache, Reporter& progress) {
    return PlanReader(scene, cache).read(progress);
}

SampleGrid Plan::gridFor(const Scene& scene, const Scenario& scenario) const {
    // A default cell keeps a run to about a minute on a laptop's processor, if its waves are those of a harbour.
    constexpr double usualCells = 4e5, usualUpdates = 3e9, stepsPerMetreSecond = 27, mostCellsInAll = 4e7;
    Box2 area = scene.bounds;
    if (seaFromFlood) area = area.intersection(scene.flood->bounds());
    if (const auto& chosen = scenario.area ? scenario.area : standing.area)
        area = area.intersection({{chosen->x, chosen->y}, {chosen->z, chosen->w}});
    if (area.empty()) throw InputError("The area to simulate lies outside the scene. Check its bounds.");
    const Terrain::Lattice lattice = scene.terrain->lattice();
    const double extent = area.size().x * area.size().y;
    const double least =
        std::max(std::sqrt(extent / usualCells), std::cbrt(extent * duration * stepsPerMetreSecond / usualUpdates));
    const double usual = least <= lattice.spacing && !scene.sources.terrain.empty()
                             ? lattice.spacing
                             : roundedUp(std::max(least, lattice.spacing), {1, 1.5, 2, 3, 4, 5, 7.5});
    const double cell = scenario.cellM.value_or(standing.cellM.value_or(usual));
    // Cells begin at the edge of one of the terrain's pixels.
    const glm::dvec2 edge = lattice.anchor - lattice.spacing / 2;
    if (!scene.sources.terrain.empty() && cell >= lattice.spacing * 0.999)
        area.min = edge + lattice.spacing * glm::ceil((area.min - edge) / lattice.spacing - 1e-3);
    const glm::dvec2 count = glm::floor(area.size() / cell + 1e-3);
    if (std::min(count.x, count.y) < 2)
        throw InputError(fmt::format("The area is less than two cells of {:g} m across. Give a smaller cell.", cell));
    if ((count.x + 48) * (count.y + 48) > mostCellsInAll) {
        throw InputError(
            fmt::format("The area would be {:.0f} by {:.0f} cells of {:g} m, and may have {:.0f} million. Give a "
                        "larger cell or smaller bounds.",
                        count.x, count.y, cell, mostCellsInAll / 1e6));
    }
    return {area.min + cell / 2, cell, static_cast<int>(count.x), static_cast<int>(count.y)};
}

std::vector<double> Plan::times() const {
    if (duration / saveEvery > mostSteps)
        throw InputError(
            fmt::format("The simulation would save {:.0f} steps, and may save {:.0f}. Raise its save_every.",
                        duration / saveEvery, mostSteps));
    std::vector<double> all{start};
    for (int step = 1; step * saveEvery < duration - 1e-3 * saveEvery; ++step) all.push_back(start + step * saveEvery);
    all.push_back(start + duration);
    return all;
}

std::vector<Scenario> savedScenarios(const Scene& scene) {
    return readScenarios(simulationOf(scene), scene);
}

std::size_t findScenario(const std::vector<Scenario>& scenarios, const std::string& name) {
    std::vector<std::string> names;
    for (const Scenario& scenario : scenarios) {
        if (lowercase(scenario.name) == lowercase(tidyName(name))) return names.size();
        names.push_back(inQuotes(scenario.name));
    }
    throw InputError(fmt::format("the scene has no what-if called {}. {}", inQuotes(name),
                                 names.empty()
                                     ? "Draw one in the window and save it, or add it to simulation.scenarios."
                                     : "It has " + listOf(names, "and") + "."));
}

}  // namespace hw
