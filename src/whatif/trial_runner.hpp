#pragma once

#include <condition_variable>
#include <mutex>
#include <thread>

#include "whatif/trial.hpp"

namespace hw {

/// Runs the latest scenario that is asked for on a thread of its own, so that the picture never waits.
class TrialRunner {
public:
    struct Status {
        std::shared_ptr<const Scene> scene;  ///< null until the latest order has its first step
        SampleGrid grid;
        std::vector<Rampart> ramparts;
        double rampartWidthM = 0;
        Tally tally;
        double fractionDone = 0;
        std::string fault;
    };

    explicit TrialRunner(DiskCache cache);
    ~TrialRunner();

    /// With no scenario, it rests, and keeps what it has for that model.
    void order(std::shared_ptr<const Scene> model, std::optional<Scenario> scenario);
    Status status() const;

private:
    struct Order {
        std::shared_ptr<const Scene> model;
        std::optional<Scenario> scenario;
        std::shared_ptr<Reporter> progress = std::make_shared<Reporter>();  ///< cancelled by the next order
    };

    void work(const std::stop_token& stop);
    void carryOut(const Order& order);
    void post(const Order& order, Status status);

    DiskCache cache_;
    mutable std::mutex mutex_;
    std::condition_variable_any changed_;
    Order wanted_;
    Status status_;

    // These belong to the worker.
    Order held_;
    std::optional<SimulationPlan> plan_;
    std::unique_ptr<Trial> trial_;
    std::jthread worker_;
};

}  // namespace hw
