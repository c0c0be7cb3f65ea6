#include "scene/peak.hpp"

#include <algorithm>
#include <bit>
#include <cmath>
#include <limits>

namespace hw {
namespace {

struct CachedStep {
    std::uint64_t step = 0;
    StepSummary summary;
};

/// The bed is part of the key because it changes with the units and the offset that the user gives for the files.
CacheKey keyOf(const FloodInfo& info, const std::vector<float>& bed) {
    CacheKey key("run-summary-1");
    for (const auto& file : info.files) key.addFile(file);
    key.add(static_cast<double>(info.times.size()));
    if (!bed.empty()) key.add(std::ranges::min(bed)).add(std::ranges::max(bed));
    return key;
}

StepSummary summarise(const std::vector<float>& levels, const std::vector<float>& bed) {
    float lowest = std::numeric_limits<float>::infinity();
    float highest = -lowest;
    double depths = 0;
    for (std::size_t node = 0; node < std::min(levels.size(), bed.size()); ++node) {
        if (std::isnan(levels[node])) continue;
        lowest = std::min(lowest, levels[node]);
        highest = std::max(highest, levels[node]);
        depths += std::max(0.0, double{levels[node]} - bed[node]);
    }
    if (lowest > highest) return {std::nanf(""), std::nanf(""), 0};
    return {lowest, highest, depths / static_cast<double>(bed.size())};
}

/// The ends, the middle, the quarters and so on.
std::vector<std::size_t> coarseToFine(std::size_t count) {
    if (count == 0) return {};
    std::vector<std::size_t> order{0, count - 1};
    for (std::size_t stride = std::bit_floor(count); stride > 0; stride /= 2) {
        for (std::size_t step = stride; step < count; step += 2 * stride) order.push_back(step);
    }
    return order;
}

}  // namespace

bool RunSummary::complete() const {
    return std::ranges::all_of(steps, [](const auto& step) { return step.has_value(); });
}

std::optional<std::size_t> RunSummary::peakStep() const {
    std::optional<std::size_t> peak;
    double deepest = -1;
    for (std::size_t step = 0; step < steps.size(); ++step) {
        if (const auto& summary = steps[step]; summary && summary->meanDepthM > deepest) {
            deepest = summary->meanDepthM;
            peak = step;
        }
    }
    return peak;
}

RunSummary summariseRun(const FloodSource& source, const DiskCache& cache,
                        const std::function<bool(const RunSummary&)>& progress) {
    const std::vector<float> bed = source.readMesh().bed;
    const CacheKey key = keyOf(source.info(), bed);
    RunSummary run;
    run.steps.resize(source.info().times.size());
    std::vector<CachedStep> known;
    if (const auto entry = cache.load(key); entry && entry->parts.size() == 1) {
        for (const CachedStep& cached : entry->part<CachedStep>(0)) {
            if (cached.step >= run.steps.size()) continue;
            run.steps[cached.step] = cached.summary;
            known.push_back(cached);
        }
    }
    const std::size_t knownBefore = known.size();
    for (const std::size_t step : coarseToFine(run.steps.size())) {
        if (run.steps[step]) continue;
        known.push_back({step, summarise(source.readLevels(step), bed)});
        run.steps[step] = known.back().summary;
        if (!progress(run)) break;
    }
    if (known.size() > knownBefore) cache.store(key, {std::as_bytes(std::span(known))});
    return run;
}

}  // namespace hw
