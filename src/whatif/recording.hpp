#pragma once

#include "whatif/simulation.hpp"

namespace hw {

/// A simulation whose steps are kept in memory, as a flood that can be shown while it grows. Use it from one thread.
class Recording {
public:
    static constexpr double mostBytes = 1e9;

    /// It has the first step at once. Throws InputError.
    Recording(const std::shared_ptr<const Scene>& scene, const SimulationPlan& plan, const Scenario& scenario);

    /// Safe on any thread, and it may outlive this.
    const std::shared_ptr<const Flood>& flood() const { return flood_; }
    const SetUp& setUp() const { return setUp_; }
    /// Computes the steps up to that one. `onTheWay` may throw; a later call goes on from there.
    void reach(std::size_t step, const std::function<void()>& onTheWay);

private:
    class Source;

    SetUp setUp_;
    std::optional<Simulation> simulation_;  ///< until the last step
    Source* source_ = nullptr;
    std::shared_ptr<const Flood> flood_;
};

}  // namespace hw
