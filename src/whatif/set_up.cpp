#include "whatif/set_up.hpp"

#include <fmt/core.h>
#include <tbb/parallel_for.h>
#include <xxhash.h>

#include <algorithm>
#include <map>
#include <numbers>
#include <set>

#include "core/error.hpp"
#include "scene/probe.hpp"
#include "solver/scheme.hpp"
#include "whatif/cell_ground.hpp"
#include "whatif/earthworks.hpp"

namespace hw {
namespace {

/// In the order of SimulationPlan::Edges.
constexpr std::array<std::array<int, 2>, 4> ways{{{-1, 0}, {1, 0}, {0, -1}, {0, 1}}};
constexpr std::size_t besideNoData = 4;

bool isOn(const SampleGrid& grid, glm::ivec2 cell) {
    return cell.x >= 0 && cell.y >= 0 && cell.x < grid.columns && cell.y < grid.rows;
}

glm::ivec2 cellOf(const SampleGrid& grid, std::size_t index) {
    return {index % grid.columns, index / grid.columns};
}

std::size_t indexOf(const SampleGrid& grid, glm::ivec2 cell) {
    return static_cast<std::size_t>(cell.y) * grid.columns + cell.x;
}

std::vector<float> valuesOn(const SampleGrid& grid, const SimulationPlan::Surface& surface) {
    return surface.raster ? surface.raster->sample(grid) : std::vector(grid.count(), static_cast<float>(surface.value));
}

template <class T>
void addTo(CacheKey& key, const std::vector<T>& items) {
    key.add(std::to_string(XXH3_64bits(items.data(), items.size() * sizeof(T))));
}

}  // namespace

SetUp::SetUp(std::shared_ptr<const Scene> scene, SimulationPlan given, const Scenario& scenario)
    : plan(std::move(given)),
      label(scenario.changes.empty() ? "Simulated by Highwater" : "What-if: " + scenario.name),
      basin{plan.gridFor(*scene, scenario)},
      scene_(std::move(scene)) {
    if (!knowsDepths(*scene_)) throw InputError("The run has no bed to simulate over. Give --terrain.");
    layGround();
    build(plan.standing.changes, basin);
    openEdges();
    // A scenario starts from the same water as the run that it is compared with.
    fill();
    const std::vector<float> unchanged = basin.bed;
    build(scenario.changes, basin);
    for (std::size_t cell = 0; cell < ground.size(); ++cell) {
        if (initial.depth[cell] > 0) initial.depth[cell] += unchanged[cell] - basin.bed[cell];
        if (!std::isnan(basin.bed[cell])) ground[cell] = basin.bed[cell];
    }

    for (const SimulationPlan::Inflow& inflow : plan.inflows)
        addSource(inflow.name, inflow.position, inflow.radiusM, inflow.discharge);
    const double pouring = std::min(600.0, 2 * plan.saveEvery);
    for (const Changes* changes : {&std::as_const(plan.standing.changes), &scenario.changes}) {
        for (const Pour& pour : changes->pours) {
            constexpr double heapM = 4;
            const double from = plan.start + pour.afterSeconds, rate = pour.volumeM3 / pouring;
            addSource("A pour", pour.position, std::sqrt(pour.volumeM3 / heapM / std::numbers::pi),
                      {{from, from + pouring}, {rate, rate}});
        }
    }
}

glm::dvec2 SetUp::centreOf(std::size_t cell) const {
    const glm::ivec2 at = cellOf(basin.grid, cell);
    return basin.grid.point(at.x, at.y);
}

void SetUp::layGround() {
    layTerrain(*scene_->terrain, basin);
    ground = basin.bed;
    if (std::ranges::all_of(ground, [](float height) { return std::isnan(height); }))
        throw InputError("There is no ground in the area to simulate. Choose another.");
    basin.manning = valuesOn(basin.grid, plan.manning);
    for (std::size_t cell = 0; cell < ground.size(); ++cell) {
        float& manning = basin.manning[cell];
        if (std::isnan(manning)) manning = static_cast<float>(plan.manning.value);
        if (manning >= 0 && manning <= 1) continue;
        throw InputError(plan.files.at(0), fmt::format("x {:.1f}, y {:.1f}", centreOf(cell).x, centreOf(cell).y),
                         fmt::format("{:g} is no Manning's n, which is from 0 to 1. If it is a class of land or a "
                                     "Strickler coefficient, convert it.",
                                     manning));
    }
    if (!plan.buildingsAreSolid) return;
    // Just above the ground, so that water passes under bridges.
    tbb::parallel_for(std::size_t{0}, ground.size(), [&](std::size_t cell) {
        int covered = 0;
        for (const glm::dvec2& offset : {glm::dvec2(0), {-0.3, -0.3}, {0.3, -0.3}, {-0.3, 0.3}, {0.3, 0.3}})
            covered +=
                scene_->buildings->contains({centreOf(cell) + offset * basin.grid.spacing, ground[cell] + 1.5}) ? 1 : 0;
        if (covered >= 3) basin.bed[cell] = NAN;
    });
}

void SetUp::openEdges() {
    const SampleGrid& grid = basin.grid;
    std::set<std::pair<int, int>> taken;
    const auto open = [&](SimulationPlan::Edges edges, bool free, double below) {
        for (std::size_t cell = 0; edges.any() && cell < grid.count(); ++cell) {
            for (std::size_t side = 0; side < ways.size() && !std::isnan(basin.bed[cell]); ++side) {
                const glm::ivec2 outward(ways.at(side)[0], ways.at(side)[1]), beyond = cellOf(grid, cell) + outward;
                if (isOn(grid, beyond) ? !edges[besideNoData] || !std::isnan(ground[indexOf(grid, beyond)])
                                       : !edges[side])
                    continue;
                const auto location = plan.seaFromFlood ? scene_->flood->mesh().locate(centreOf(cell)) : std::nullopt;
                if (!(location || basin.bed[cell] < below) || !taken.emplace(beyond.x, beyond.y).second) continue;
                basin.openings.push_back({cell, outward, free});
                inFlood_.push_back(location);
            }
        }
    };
    open(plan.freeEdges, true, INFINITY);
    if (!plan.seaLevel && !plan.seaFromFlood) return;
    const std::size_t freeOnes = basin.openings.size();
    const SimulationPlan::Edges sides = plan.seaEdges.value_or(0b01111);
    if (!plan.seaLevel) {
        open(sides, false, -INFINITY);
    } else {
        // The sea is where it stands at the start, or it would come in over low land at the edge. Many terrains have no
        // data there.
        for (const double level :
             {plan.seaLevel->over(plan.start, plan.start).x, std::ranges::max(plan.seaLevel->values)}) {
            for (const SimulationPlan::Edges edges : {sides, plan.seaEdges.value_or(0b10000)}) {
                if (basin.openings.size() == freeOnes) open(edges, false, level);
            }
        }
    }
    if (basin.openings.size() == freeOnes)
        scene_->reporter->warn(plan.seaLevel
                                   ? "The sea reaches none of the simulation's edges, whose ground is all above it."
                                   : "The flood's mesh reaches none of the simulation's edges, so they are all walls.");
}

void SetUp::fillFromSea(std::vector<float>& levels) const {
    const SampleGrid& grid = basin.grid;
    const auto level = static_cast<float>(plan.seaLevel.value().over(plan.start, plan.start).x);
    std::vector<std::size_t> reached;
    const auto reach = [&](std::size_t cell) {
        if (basin.bed[cell] < level && std::isnan(std::exchange(levels[cell], level))) reached.push_back(cell);
    };
    for (const Basin::Opening& opening : basin.openings) {
        if (!opening.free) reach(opening.cell);
    }
    while (!reached.empty()) {
        const std::size_t cell = reached.back();
        reached.pop_back();
        for (const auto& way : ways) {
            const glm::ivec2 next = cellOf(grid, cell) + glm::ivec2(way[0], way[1]);
            if (isOn(grid, next) && !(basin.crests[std::min(cell, indexOf(grid, next))][way[0] != 0 ? 0 : 1] >= level))
                reach(indexOf(grid, next));
        }
    }
}

void SetUp::fill() {
    const std::size_t count = basin.grid.count();
    std::vector<float> levels = plan.initialLevel ? valuesOn(basin.grid, *plan.initialLevel) : std::vector(count, NAN);
    initial = {std::vector<float>(count), std::vector<glm::vec2>(count)};
    if (plan.startsFromFlood) {
        const FloodMoment moment(*scene_->flood, plan.start);
        tbb::parallel_for(std::size_t{0}, count, [&](std::size_t cell) {
            std::optional<IndexedMesh::Location> near;
            const FloodSample sample = moment.at(centreOf(cell), near);
            levels[cell] = static_cast<float>(sample.level.value_or(NAN));
            if (sample.velocity) initial.flow[cell] = scene_->flood->toSceneAxes(*sample.velocity, centreOf(cell));
        });
    } else if (!plan.initialLevel && plan.seaLevel) {
        fillFromSea(levels);
    }
    for (std::size_t cell = 0; cell < count; ++cell) {
        initial.depth[cell] = std::fmax(levels[cell] - basin.bed[cell], 0.0F);
        initial.flow[cell] *= initial.depth[cell];
    }
}

void SetUp::addSource(const std::string& name, glm::dvec2 position, double radiusM, TimeSeries discharge) {
    const SampleGrid& grid = basin.grid;
    Source source{std::move(discharge)};
    std::map<std::size_t, std::size_t> portOf;
    for (const std::size_t cell : basin.sources) portOf.emplace(cell, portOf.size());
    const bool inside = grid.bounds().grown(grid.spacing).contains(position);
    // Within a solid building, it comes out at the nearest open cells.
    for (double reach = std::max(radiusM, 0.75 * grid.spacing);
         inside && source.ports.empty() && reach < radiusM + 20 * grid.spacing; reach += grid.spacing / 2) {
        const glm::ivec2 first(glm::max((position - reach - grid.origin) / grid.spacing, 0.0));
        const glm::ivec2 last(
            glm::min((position + reach - grid.origin) / grid.spacing, glm::dvec2(grid.columns - 1, grid.rows - 1)));
        for (int row = first.y; row <= last.y; ++row) {
            for (int column = first.x; column <= last.x; ++column) {
                const std::size_t cell = indexOf(grid, {column, row});
                if (std::isnan(basin.bed[cell]) || glm::distance(centreOf(cell), position) > reach) continue;
                const auto port = portOf.emplace(cell, portOf.size());
                if (port.second) basin.sources.push_back(cell);
                source.ports.push_back(port.first->second);
            }
        }
    }
    if (source.ports.empty())
        return scene_->reporter->warn(
            fmt::format("{}, at x {:.0f}, y {:.0f}, is not on the simulation's ground, and is left out.", name,
                        position.x, position.y));
    sources_.push_back(std::move(source));
}

Forcing SetUp::forcing(double time, double until) const {
    const double after = time + 1e-6 * plan.saveEvery;
    double end = std::min(until, plan.rain.nextTime(after));
    if (plan.seaLevel) end = std::min(end, plan.seaLevel->nextTime(after));
    for (const Source& source : sources_) end = std::min(end, source.discharge.nextTime(after));
    const Flood& flood = *scene_->flood;
    if (const StepPair steps = flood.stepsAt(after); plan.seaFromFlood && steps.after > steps.before) {
        // Where the model wets or dries, its level is not linear between its steps.
        const std::vector<double>& times = flood.info().times;
        end = std::min({end, times[steps.after], time + (times[steps.after] - times[steps.before]) / 8});
    }
    if (until - end < 1e-6 * plan.saveEvery) end = until;

    Forcing made{
        end - time,
        std::vector(basin.openings.size(), glm::vec2(plan.seaLevel ? plan.seaLevel->over(time, end) : glm::dvec2(0))),
        std::vector<glm::vec2>(basin.sources.size()), plan.rain.over(time, end)};
    for (int which = 0; plan.seaFromFlood && which < 2; ++which) {
        const FloodMoment moment(flood, which == 0 ? time : end);
        for (std::size_t i = 0; i < inFlood_.size(); ++i) {
            const Basin::Opening& opening = basin.openings[i];
            const FloodSample sample = inFlood_[i] ? moment.at(*inFlood_[i]) : FloodSample();
            // The model's water has already paid for the speed that it comes in with.
            const glm::vec2 velocity =
                flood.toSceneAxes(sample.velocity.value_or(glm::dvec2(0)), centreOf(opening.cell));
            const double entering = std::max(-glm::dot(velocity, glm::vec2(opening.outward)), 0.0F);
            made.levels[i][which] = static_cast<float>(sample.level.value_or(basin.bed[opening.cell]) +
                                                       entering * entering / (2 * SW_GRAVITY));
        }
    }
    for (const Source& source : sources_) {
        const double area = static_cast<double>(source.ports.size()) * basin.grid.spacing * basin.grid.spacing;
        for (const std::size_t port : source.ports)
            made.inflows[port] += glm::vec2(source.discharge.over(time, end) / area);
    }
    return made;
}

std::string SetUp::fingerprint() const {
    const SampleGrid& grid = basin.grid;
    CacheKey key("simulation-1");
    addTo(key,
          std::vector<double>{grid.origin.x, grid.origin.y, grid.spacing, 1.0 * grid.columns, plan.start,
                              plan.epoch.value_or(0), plan.saveEvery, plan.leastDepthM, plan.seaFromFlood ? 1.0 : 0.0});
    for (const std::vector<float>* values : {&basin.bed, &basin.manning, &initial.depth}) addTo(key, *values);
    addTo(key, basin.crests);
    addTo(key, basin.sources);
    for (const Basin::Opening& opening : basin.openings)
        key.add(static_cast<double>(opening.cell) + (opening.free ? 0.5 : 0));
    std::vector<TimeSeries> series{plan.rain, plan.seaLevel.value_or(TimeSeries())};
    for (const Source& source : sources_) series.push_back(source.discharge);
    for (const TimeSeries& each : series) {
        addTo(key, each.times);
        addTo(key, each.values);
    }
    for (const auto& file : plan.seaFromFlood ? scene_->flood->info().files : std::vector<std::filesystem::path>())
        key.addFile(file);
    return key.add(label).name();
}

}  // namespace hw
