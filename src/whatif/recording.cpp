#include "whatif/recording.hpp"

#include <fmt/core.h>

#include <algorithm>
#include <atomic>

#include "core/error.hpp"
#include "core/traceable.hpp"
#include "formats/run/raw_run.hpp"
#include "whatif/earthworks.hpp"

namespace hw {

/// It goes through the same reader as a file of these steps would.
class Recording::Source final : public FloodSource, public Traceable {
public:
    Source(const SetUp& setUp, std::span<const Barrier> barriers, const std::string& device, CellWater first)
        : identity_(setUp.fingerprint() + device) {
        const Times times = sharedTimes(setUp.plan.times());
        steps_.resize(times->size());
        add(std::move(first));
        RawRun run{
            {.format = "simulation", .files = {"The simulation"}, .epoch = setUp.plan.epoch, .label = setUp.label}};
        run.setMesh(cellsAlong(setUp.basin.grid, barriers));
        run.variables.push_back({"bed", Role::Bed, Site::Cells, {}, nullptr, readFrom(setUp.ground)});
        const auto leastDepthM = static_cast<float>(setUp.plan.leastDepthM);
        const auto addPart = [&](const char* name, Role role, std::vector<float> CellWater::*part) {
            const auto read = [this, part, least = role == Role::Depth ? leastDepthM : -INFINITY](
                                  std::size_t step, std::span<float> out) {
                if (step >= ready_) throw InputError("The simulation has not got that far yet.");
                std::ranges::replace_copy_if(
                    steps_[step].*part, out.begin(), [&](float value) { return value <= least; }, 0.0F);
            };
            run.variables.push_back({name, role, Site::Cells, {}, times, read});
        };
        addPart("depth", Role::Depth, &CellWater::depth);
        addPart("u", Role::U, &CellWater::u);
        addPart("v", Role::V, &CellWater::v);
        Reporter unheard;
        reader_ = openRawRun(run, {{}, DiskCache(), unheard}).source;
        info_ = reader_->info();
        info_.files.clear();
    }

    void add(CellWater water) {
        steps_[ready_] = std::move(water);
        ++ready_;
    }

    const FloodInfo& info() const override { return info_; }
    Mesh readMesh() const override { return reader_->readMesh(); }
    StepValues readStep(std::size_t step) const override { return reader_->readStep(step); }
    std::vector<float> readLevels(std::size_t step) const override { return reader_->readLevels(step); }
    std::size_t stepsReady() const override { return ready_; }
    std::string identity() const override { return CacheKey("live-1").add(identity_).add(info_.times.back()).name(); }

private:
    std::string identity_;
    std::vector<CellWater> steps_;
    std::atomic<std::size_t> ready_ = 0;
    std::unique_ptr<FloodSource> reader_;
    FloodInfo info_;
};

namespace {

const SimulationPlan& withinMemory(const SimulationPlan& plan, const SampleGrid& grid) {
    // A cell's part of the mesh and of the solver takes as much as this many steps.
    constexpr double stepsOfOverhead = 30;
    const double bytes = 3.0 * sizeof(float) * static_cast<double>(grid.count()) *
                         (static_cast<double>(plan.times().size()) + stepsOfOverhead);
    if (bytes <= Recording::mostBytes) return plan;
    throw InputError(
        fmt::format("This would keep {:.1f} GB of water in memory, and may keep {:.0f}. Choose a smaller area or a "
                    "larger cell, or run it with `highwater simulate`.",
                    bytes / 1e9, Recording::mostBytes / 1e9));
}

}  // namespace

Recording::Recording(const std::shared_ptr<const Scene>& scene, const SimulationPlan& plan, const Scenario& scenario)
    : setUp_(scene, withinMemory(plan, plan.gridFor(*scene, scenario)), scenario),
      simulation_(std::in_place, setUp_, Solver::BackEnd::ByDevice, true) {
    std::vector<Barrier> barriers = plan.standing.changes.barriers;
    barriers.insert(barriers.end(), scenario.changes.barriers.begin(), scenario.changes.barriers.end());
    auto source = std::make_unique<Source>(setUp_, barriers, simulation_->device(), simulation_->save().water);
    source_ = source.get();
    PlacedMesh placed{source->readMesh()};
    flood_ = std::make_shared<const Flood>(std::move(source), std::move(placed));
}

void Recording::reach(std::size_t step, const std::function<void()>& onTheWay) {
    while (source_->stepsReady() <= step) {
        Simulation& simulation = simulation_.value();
        simulation.runTo(source_->info().times[source_->stepsReady()], onTheWay);
        source_->add(simulation.save().water);
    }
    if (source_->isComplete()) simulation_.reset();
}

}  // namespace hw
