#include "whatif/trial_runner.hpp"

#include "core/process.hpp"

namespace hw {

TrialRunner::TrialRunner(DiskCache cache) : cache_(std::move(cache)) {}

TrialRunner::~TrialRunner() {
    order(nullptr, std::nullopt);
}

void TrialRunner::order(std::shared_ptr<const Scene> model, std::optional<Scenario> scenario) {
    const std::lock_guard lock(mutex_);
    wanted_.progress->cancel();
    wanted_ = {std::move(model), std::move(scenario)};
    status_ = {};
    if (wanted_.scenario && !worker_.joinable()) worker_ = std::jthread(std::bind_front(&TrialRunner::work, this));
    changed_.notify_all();
}

TrialRunner::Status TrialRunner::status() const {
    const std::lock_guard lock(mutex_);
    return status_;
}

void TrialRunner::post(const Order& order, Status status) {
    const std::lock_guard lock(mutex_);
    if (wanted_.progress == order.progress) status_ = std::move(status);
}

void TrialRunner::carryOut(const Order& order) {
    if (std::exchange(held_.model, order.model) != order.model) {
        trial_.reset();
        plan_.reset();
    }
    if (!order.scenario) return;
    if (!plan_) plan_ = SimulationPlan::read(*order.model, cache_, *order.progress);
    if (std::exchange(held_.scenario, order.scenario) != order.scenario || !trial_)
        trial_ = std::make_unique<Trial>(order.model, *plan_, *order.scenario, std::move(trial_));
    for (;; trial_->advance([&] { order.progress->progress("Simulating"); })) {
        const FloodSource& run = trial_->scene()->flood->source();
        const double done =
            static_cast<double>(run.stepsReady() - 1) / static_cast<double>(run.info().times.size() - 1);
        post(order, {trial_->scene(), trial_->grid(), trial_->ramparts(), trial_->rampartWidthM(), trial_->tally(),
                     trial_->finished() ? 1 : std::min(done, 0.99)});
        if (trial_->finished()) return;
    }
}

void TrialRunner::work(const std::stop_token& stop) {
    lowerThreadPriority();
    Order order;
    std::unique_lock lock(mutex_);
    while (changed_.wait(lock, stop, [&] { return wanted_.progress != order.progress; }) && !stop.stop_requested()) {
        order = wanted_;
        lock.unlock();
        try {
            carryOut(order);
        } catch (const Cancelled&) {
            // The next order is taken up.
        } catch (const std::exception& error) {
            trial_.reset();
            plan_.reset();
            post(order, {.fault = error.what()});
        }
        lock.lock();
    }
}

}  // namespace hw
