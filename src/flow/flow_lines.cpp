#include "flow/flow_lines.hpp"

#include <tbb/parallel_invoke.h>

#include "state/markup.hpp"

namespace hw {
namespace {

/// It has no rings if nothing is wanted.
FlowLines::Order orderFor(const Scene& scene, const FrameState& state, const Spacing& spacing, glm::dvec2 levels) {
    const Flood& flood = *scene.flood;
    FlowLines::Order order{
        .particles = state.layers.particles && flood.info().hasVelocity,
        .streamlines = state.layers.streamlines && flood.info().hasVelocity,
        .topSpeed = state.settings.topSpeed,
        .contoured = state.settings.contoured,
        .contourInterval = state.layers.contours && state.markup ? state.markup->findings.contourInterval : 0};
    if (!order.particles && !order.streamlines && order.contourInterval == 0) return order;
    // Streamlines are laid out anew for each moment, which would flicker if that were every frame.
    const double moments = order.streamlines ? 8 : 64;
    const StepPair steps = flood.stepsAt(state.floodTime);
    order.time = std::lerp(flood.info().times[steps.before], flood.info().times[steps.after],
                           std::round(steps.fraction * moments) / moments);
    if (levels.x <= levels.y) order.rings = ringsAround(spacing, scene.bounds.intersection(flood.bounds()), levels);
    return order;
}

std::shared_ptr<const FlowLines> makeLines(const Scene& scene, const FlowLines::Order& order, const FlowLines* last) {
    const auto water = std::make_shared<const RingWater>(scene, order.time, order.rings,
                                                         last != nullptr ? last->water.get() : nullptr);
    FlowLines lines{order, water};
    tbb::parallel_invoke(
        [&] {
            if (order.streamlines) lines.streamlines = traceStreamlines(*water, order.topSpeed);
        },
        [&] {
            if (order.particles) lines.particles = seedParticles(*water, order.topSpeed);
            if (order.contourInterval > 0)
                lines.contours = traceContours(*water, order.contoured, order.contourInterval);
        });
    return std::make_shared<const FlowLines>(std::move(lines));
}

}  // namespace

FlowLineKeeper::Lines FlowLineKeeper::linesFor(const FrameState& state, const Spacing& spacing, glm::dvec2 waterLevels,
                                               bool wait) {
    const FlowLines::Order order = orderFor(*scene_, state, spacing, waterLevels);
    if (coming_.valid() && (wait || coming_.wait_for(std::chrono::seconds(0)) == std::future_status::ready))
        last_ = coming_.get();
    if (order.rings.empty()) last_.reset();
    if (order.rings.empty() || (last_ && last_->order == order)) return {last_};
    if (wait) return {last_ = makeLines(*scene_, order, last_.get())};
    if (!coming_.valid())
        coming_ = std::async(std::launch::async,
                             [scene = scene_, order, last = last_] { return makeLines(*scene, order, last.get()); });
    return {last_, false};
}

}  // namespace hw
