#pragma once

#include "impact/sites.hpp"
#include "state/markup.hpp"
#include "state/what_if.hpp"
#include "whatif/recording.hpp"

namespace hw {

/// What a scenario's changes do to the buildings, from the start up to some step.
struct Tally {
    std::size_t saved = 0;
    std::size_t newlyFlooded = 0;
    std::shared_ptr<const Paint> paint;  ///< null if there are no changes, or no buildings
};

/// A scenario, run step by step beside the same simulation without its changes. Use it from one thread.
class Trial {
public:
    /// The baseline of `earlier` is taken over, as far as it has got, if it has the same grid. Throws InputError.
    Trial(const std::shared_ptr<const Scene>& model, const SimulationPlan& plan, const Scenario& scenario,
          std::unique_ptr<Trial> earlier = {});

    /// The model's scene, cut to the area, with the changes built, and with the simulations for its two runs.
    const std::shared_ptr<const Scene>& scene() const { return scene_; }
    const SampleGrid& grid() const { return baseline_->setUp().basin.grid; }
    const std::vector<Rampart>& ramparts() const { return ramparts_; }
    double rampartWidthM() const { return grid().spacing / 8; }
    const Tally& tally() const { return tally_; }

    bool finished() const { return next_ == scene_->flood->info().times.size(); }
    /// Computes one more step of each run. `onTheWay` may throw.
    void advance(const std::function<void()>& onTheWay);

private:
    void stage(const Scene& model, const SimulationPlan& plan, const Scenario& scenario);
    void count();

    std::unique_ptr<Recording> baseline_;
    std::unique_ptr<Recording> changed_;  ///< null if there are no changes
    std::shared_ptr<const Scene> scene_;
    std::vector<Rampart> ramparts_;
    std::vector<std::pair<std::shared_ptr<const Scene>, Sites>> sites_;  ///< the buildings in each run
    std::vector<std::uint8_t> fates_;  ///< for each, 1 if the changed run has reached it, plus 2 if the baseline has
    Tally tally_;
    std::size_t next_ = 0;
};

}  // namespace hw
