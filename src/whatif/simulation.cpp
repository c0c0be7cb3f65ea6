#include "whatif/simulation.hpp"

#include <fmt/core.h>

#include <algorithm>
#include <numeric>

#include "scene/flood_time.hpp"
#include "solver/scheme.hpp"

namespace hw {
namespace {

double volumeOf(const std::vector<float>& depths, const SampleGrid& grid) {
    return std::accumulate(depths.begin(), depths.end(), 0.0) * grid.spacing * grid.spacing;
}

BasinWater waterOf(const CellWater& saved) {
    BasinWater water{saved.depth};
    for (std::size_t cell = 0; cell < saved.depth.size(); ++cell)
        water.flow.push_back(saved.depth[cell] * glm::vec2(saved.u[cell], saved.v[cell]));
    return water;
}

}  // namespace

double WaterBalance::relativeError() const {
    return error() / std::max({initial, now, std::abs(gains.edges), gains.inflows + gains.rain, 1e-30});
}

Simulation::Simulation(const SetUp& setUp, Solver::BackEnd backEnd, bool yields, const Step* from)
    : setUp_(setUp),
      solver_(makeSolver(setUp.basin, from != nullptr ? waterOf(from->water) : setUp.initial, backEnd, yields)),
      time_(from != nullptr ? from->time : setUp.plan.start),
      balance_{volumeOf(setUp.initial.depth, setUp.basin.grid)} {
    balance_.now = from != nullptr ? from->volumes[0] : balance_.initial;
    if (from != nullptr) balance_.gains = {from->volumes[1], from->volumes[2], from->volumes[3]};
}

void Simulation::runTo(double time, const std::function<void()>& onTheWay) {
    const auto mostSteps =
        static_cast<int>(std::clamp(2e7 / static_cast<double>(setUp_.basin.grid.count()), 8.0, 500.0));
    while (time_ < time) {
        onTheWay();
        const Forcing forcing = setUp_.forcing(time_, time);
        const Solver::Stride stride = solver_->advance(forcing, mostSteps);
        time_ = stride.seconds == time - time_ ? time : time_ + stride.seconds;
        steps_ += stride.steps;
        cellUpdates_ += stride.cellUpdates;
        balance_.gains.edges += stride.gains.edges;
        balance_.gains.inflows += stride.gains.inflows;
        balance_.gains.rain += stride.gains.rain;
        if (stride.broken) fail();
    }
}

void Simulation::fail() {
    const BasinWater water = solver_->water();
    const auto speedIn = [&](std::size_t cell) {
        return sw::swSignalSpeed({water.depth[cell], water.flow[cell].x, water.flow[cell].y});
    };
    std::size_t worst = 0;
    for (std::size_t cell = 1; cell < water.depth.size(); ++cell) worst = speedIn(cell) > speedIn(worst) ? cell : worst;
    const SampleGrid& grid = setUp_.basin.grid;
    const glm::dvec2 at = grid.point(static_cast<int>(worst % grid.columns), static_cast<int>(worst / grid.columns));
    const bool finite = std::isfinite(water.depth[worst] + water.flow[worst].x + water.flow[worst].y);
    throw std::runtime_error(fmt::format(
        "The simulation broke down at {}, near x {:.1f}, y {:.1f}, where the water is {}. Check the ground and the "
        "forcing there.",
        describeFloodTime({.epoch = setUp_.plan.epoch}, time_), at.x, at.y,
        finite ? fmt::format("{:.3g} m deep and absurdly fast", water.depth[worst]) : "no longer a finite number"));
}

Simulation::Step Simulation::save() {
    BasinWater water = solver_->water();
    const Gains& gains = balance_.gains;
    balance_.now = volumeOf(water.depth, setUp_.basin.grid);
    if (!std::isfinite(balance_.now)) fail();
    Step step{time_,
              {{}, std::vector<float>(water.depth.size()), std::vector<float>(water.depth.size())},
              {balance_.now, gains.edges, gains.inflows, gains.rain}};
    for (std::size_t cell = 0; cell < water.depth.size(); ++cell) {
        const sw::SwCell moving = sw::swAlongX({water.depth[cell], water.flow[cell].x, water.flow[cell].y});
        step.water.u[cell] = moving.u;
        step.water.v[cell] = moving.v;
    }
    step.water.depth = std::move(water.depth);
    return step;
}

}  // namespace hw
