#pragma once

#include <functional>

#include "formats/simulation_output.hpp"
#include "solver/solver.hpp"
#include "whatif/set_up.hpp"

namespace hw {

/// Where the water has come from, in cubic metres.
struct WaterBalance {
    double initial = 0;
    Gains gains;
    double now = 0;

    double error() const { return now - initial - gains.sum(); }
    /// As a share of the most water that is involved.
    double relativeError() const;
};

/// A set-up on its way through time. Use it from one thread.
class Simulation {
public:
    using Step = SimulationOutput::Step;

    /// The set-up must outlive it. With `from`, it goes on from a step that it saved before.
    Simulation(const SetUp& setUp, Solver::BackEnd backEnd, bool yields, const Step* from = nullptr);

    /// `onTheWay` is called many times a second, and may throw. If the water goes wrong, it throws a message with the
    /// time and the place.
    void runTo(double time, const std::function<void()>& onTheWay);
    /// Also brings the balance up to date.
    Step save();

    double time() const { return time_; }
    const WaterBalance& balance() const { return balance_; }
    std::string device() const { return solver_->device(); }
    double solverSteps() const { return steps_; }
    double cellUpdates() const { return cellUpdates_; }

private:
    [[noreturn]] void fail();

    const SetUp& setUp_;
    std::unique_ptr<Solver> solver_;
    double time_;
    WaterBalance balance_;
    double steps_ = 0;
    double cellUpdates_ = 0;
};

}  // namespace hw
