#include "flood/flood.hpp"

#include <tbb/task_arena.h>

#include <algorithm>
#include <atomic>
#include <mutex>

namespace hw {
namespace {

/// A node at one moment.
struct NodeValue {
    double wetness = 0;
    double level = 0;
    glm::dvec2 velocity;
    double bedRise = 0;
};

/// Each node counts by its wetness, so a dry one neither lifts nor lowers the surface: the wet nodes' level is carried
/// on flat, and is continuous from one triangle to the next. shaders/water.tese draws the same function.
FloodSample interpolate(const IndexedMesh& mesh, const IndexedMesh::Location& at, const std::array<NodeValue, 3>& nodes,
                        const FloodInfo& run) {
    const WetRule rule(run);
    FloodSample sample;
    double level = 0;
    glm::dvec2 velocity;
    for (int corner = 0; corner < 3; ++corner) {
        sample.bed += at.weights[corner] * mesh.bed()[at.nodes[corner]];
        sample.bedRise += at.weights[corner] * nodes[corner].bedRise;
        const double weight = at.weights[corner] * std::min(nodes[corner].wetness * rule.gain, 1.0);
        sample.wetness += weight;
        level += weight * nodes[corner].level;
        velocity += weight * nodes[corner].velocity;
    }
    if (sample.wetness > rule.least) {
        sample.level = level / sample.wetness;
        if (run.hasVelocity) sample.velocity = velocity / sample.wetness;
    }
    return sample;
}

}  // namespace

/// The steps used last. Threads that ask for the same step share one reading of it.
class Flood::HeldSteps {
public:
    struct Slot {
        std::size_t index = 0;
        std::mutex reading;
        std::shared_ptr<const FloodStep> values;
        std::atomic<bool> ready = false;
    };

    std::shared_ptr<Slot> slot(std::size_t index) {
        const std::lock_guard lock(mutex_);
        auto found = std::ranges::find(slots_, index, &Slot::index);
        if (found == slots_.end()) {
            if (slots_.size() == capacity) slots_.pop_back();
            found = slots_.insert(slots_.end(), std::make_shared<Slot>());
            (*found)->index = index;
        }
        std::rotate(slots_.begin(), found, found + 1);
        return slots_.front();
    }

    bool holds(std::size_t index) {
        const std::lock_guard lock(mutex_);
        const auto found = std::ranges::find(slots_, index, &Slot::index);
        return found != slots_.end() && (*found)->ready;
    }

private:
    /// The pair on show, the pair on its way, and the pair that playing needs after that.
    static constexpr std::size_t capacity = 6;

    std::mutex mutex_;
    std::vector<std::shared_ptr<Slot>> slots_;
};

Flood::Flood(std::unique_ptr<FloodSource> source, PlacedMesh placed)
    : source_(std::move(source)),
      fileXAxisAt_(std::move(placed.fileXAxisAt)),
      mesh_(std::make_unique<IndexedMesh>(std::move(placed.mesh), placed.sourceNode)),
      held_(std::make_unique<HeldSteps>()) {}

Flood::~Flood() = default;

const Box2& Flood::bounds() const {
    return mesh_->bounds();
}

StepPair Flood::stepsAt(double time) const {
    const std::vector<double>& times = info().times;
    const auto next = static_cast<std::size_t>(std::ranges::upper_bound(times, time) - times.begin());
    if (next == 0) return {};
    if (next == times.size() || times[next - 1] == time) return {next - 1, next - 1, 0};
    return {next - 1, next, static_cast<float>((time - times[next - 1]) / (times[next] - times[next - 1]))};
}

std::shared_ptr<const FloodStep> Flood::step(std::size_t index) const {
    const auto slot = held_->slot(index);
    const std::lock_guard lock(slot->reading);
    if (!slot->ready) {
        // While it holds the lock, this thread must not pick up a task that asks for the same step.
        tbb::this_task_arena::isolate(
            [&] { slot->values = std::make_shared<FloodStep>(*mesh_, source_->readStep(index)); });
        slot->ready = true;
    }
    return slot->values;
}

bool Flood::holds(std::size_t index) const {
    return held_->holds(index);
}

std::optional<FloodSample> Flood::sample(glm::dvec2 point, double time) const {
    const auto at = mesh_->locate(point);
    return at ? std::optional(FloodMoment(*this, time).at(*at)) : std::nullopt;
}

std::optional<double> Flood::bedAt(glm::dvec2 point) const {
    const auto at = mesh_->locate(point);
    if (!at) return std::nullopt;
    return interpolate(*mesh_, *at, {}, info()).bed;
}

std::vector<FloodSample> Flood::history(glm::dvec2 point, const std::function<bool(double)>& keepGoing) const {
    const auto at = mesh_->locate(point);
    if (!at) return {};
    std::vector<FloodSample> samples;
    const std::size_t steps = info().times.size();
    for (std::size_t index = 0; index < steps; ++index) {
        if (keepGoing && !keepGoing(static_cast<double>(index) / static_cast<double>(steps))) break;
        const StepValues values = source_->readStep(index);
        std::array<NodeValue, 3> nodes;
        for (int corner = 0; corner < 3; ++corner) {
            const std::uint32_t node = mesh_->sourceNode()[at->nodes[corner]];
            if (!std::isnan(values.level[node]))
                nodes[corner] = {1, values.level[node], values.velocity.empty() ? glm::vec2() : values.velocity[node]};
            if (!values.bedRise.empty()) nodes[corner].bedRise = values.bedRise[node];
        }
        samples.push_back(interpolate(*mesh_, *at, nodes, info()));
    }
    return samples;
}

glm::vec2 Flood::toSceneAxes(glm::vec2 velocity, glm::dvec2 point) const {
    if (!fileXAxisAt_) return velocity;
    const glm::vec2 x = fileXAxisAt_(point);
    return velocity.x * x + velocity.y * glm::vec2(-x.y, x.x);
}

FloodMoment::FloodMoment(const Flood& flood, double time) : flood_(flood) {
    const StepPair pair = flood.stepsAt(time);
    before_ = flood.step(pair.before);
    after_ = flood.step(pair.after);
    fraction_ = pair.fraction;
}

FloodMoment::FloodMoment(const Flood& flood, std::shared_ptr<const FloodStep> before,
                         std::shared_ptr<const FloodStep> after, double fraction)
    : flood_(flood), before_(std::move(before)), after_(std::move(after)), fraction_(fraction) {}

FloodSample FloodMoment::at(const IndexedMesh::Location& location) const {
    std::array<NodeValue, 3> nodes;
    const auto add = [&](const FloodStep& values, double share) {
        for (int corner = 0; corner < 3; ++corner) {
            const std::uint32_t node = location.nodes[corner];
            nodes[corner].wetness += values.wet(node) ? share : 0;
            nodes[corner].level += share * values.levelOrStandIn(flood_.mesh(), node);
            if (!values.velocity.empty()) nodes[corner].velocity += share * glm::dvec2(values.velocity[node]);
            if (!values.bedRise.empty()) nodes[corner].bedRise += share * values.bedRise[node];
        }
    };
    add(*before_, 1 - fraction_);
    if (fraction_ > 0) add(*after_, fraction_);
    return interpolate(flood_.mesh(), location, nodes, flood_.info());
}

FloodSample FloodMoment::at(glm::dvec2 point, std::optional<IndexedMesh::Location>& near) const {
    near = flood_.mesh().locate(point, near);
    return near ? at(*near) : FloodSample();
}

}  // namespace hw
