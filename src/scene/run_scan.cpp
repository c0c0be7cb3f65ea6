#include "scene/run_scan.hpp"

#include <algorithm>
#include <bit>
#include <cmath>
#include <limits>
#include <map>

#include "core/traceable.hpp"

namespace hw {
namespace {

constexpr float infinity = std::numeric_limits<float>::infinity();

struct CachedStep {
    std::uint64_t step = 0;
    StepSummary summary;
};

/// The bed is part of the key because it changes with the units and the offset that the user gives for the files.
CacheKey keyOf(const Flood& flood) {
    CacheKey key("run-summary-2");
    for (const auto& file : flood.info().files) key.addFile(file);
    const std::vector<float>& bed = flood.mesh().bed();
    key.add(static_cast<double>(flood.info().times.size())).add(static_cast<double>(bed.size()));
    if (!bed.empty()) key.add(std::ranges::min(bed)).add(std::ranges::max(bed));
    // A fill or a live simulation has no files that would tell it from another.
    const bool toldByFiles = flood.info().hasBed && !flood.info().isLive();
    key.add(flood.info().taken.level).add(toldByFiles ? "" : identityOf(flood.source()));
    return key;
}

/// The ends, the middle, the quarters and so on.
std::vector<std::size_t> coarseToFine(std::size_t count) {
    if (count == 0) return {};
    std::vector<std::size_t> order{0};
    if (count > 1) order.push_back(count - 1);
    for (std::size_t stride = std::bit_floor(count); stride > 0; stride /= 2) {
        for (std::size_t step = stride; step + 1 < count; step += 2 * stride) order.push_back(step);
    }
    return order;
}

}  // namespace

std::shared_ptr<RunScan> RunScan::of(const Flood& flood, const DiskCache& cache) {
    static std::mutex mutex;
    static std::map<const Flood*, std::weak_ptr<RunScan>> underWay;
    const std::lock_guard lock(mutex);
    std::erase_if(underWay, [](const auto& entry) { return entry.second.expired(); });
    std::shared_ptr<RunScan> scan = underWay[&flood].lock();
    if (!scan) underWay[&flood] = scan = std::make_shared<RunScan>(flood, cache);
    return scan;
}

RunScan::RunScan(const Flood& flood, DiskCache cache) : flood_(flood), cache_(std::move(cache)), key_(keyOf(flood)) {
    const IndexedMesh& mesh = flood.mesh();
    const std::size_t nodes = mesh.sourceNode().empty() ? 0 : std::ranges::max(mesh.sourceNode()) + std::size_t{1};
    highest_.assign(nodes, -infinity);
    lowest_.assign(nodes, infinity);
    run_.steps.resize(flood.info().times.size());
    load();

    unread_ = coarseToFine(run_.steps.size());
    std::erase_if(unread_, [&](std::size_t step) { return run_.steps[step].has_value(); });
    std::ranges::reverse(unread_);
    if (unread_.empty()) return;
    bed_.assign(nodes, infinity);
    for (std::size_t node = 0; node < mesh.bed().size(); ++node) bed_[mesh.sourceNode()[node]] = mesh.bed()[node];
}

RunScan::~RunScan() {
    if (!learnt_) return;
    std::vector<CachedStep> known;
    for (std::size_t step = 0; step < run_.steps.size(); ++step) {
        if (const auto& summary = run_.steps[step]) known.push_back({step, *summary});
    }
    cache_.store(key_, {std::as_bytes(std::span(known)), std::as_bytes(highest()), std::as_bytes(lowest())});
}

void RunScan::load() {
    const auto entry = cache_.load(key_);
    if (!entry || entry->parts.size() != 3) return;
    const std::span<const float> highest = entry->part<float>(1), lowest = entry->part<float>(2);
    if (highest.size() != highest_.size() || lowest.size() != lowest_.size()) return;
    std::ranges::copy(highest, highest_.begin());
    std::ranges::copy(lowest, lowest_.begin());
    for (const CachedStep& cached : entry->part<CachedStep>(0)) {
        if (cached.step < run_.steps.size()) run_.steps[cached.step] = cached.summary;
    }
}

StepSummary RunScan::merge(std::span<const float> levels) {
    const std::lock_guard lock(merging_);
    float lowest = infinity, highest = -infinity;
    double depths = 0;
    for (std::size_t node = 0; node < std::min(levels.size(), bed_.size()); ++node) {
        const float level = levels[node];
        if (std::isnan(level)) {
            lowest_[node] = -infinity;
            continue;
        }
        highest_[node] = std::max(highest_[node], level);
        lowest_[node] = std::min(lowest_[node], level);
        lowest = std::min(lowest, level);
        highest = std::max(highest, level);
        depths += std::max(0.0, double{level} - bed_[node]);
    }
    if (lowest > highest) return {std::nanf(""), std::nanf(""), 0};
    return {lowest, highest, depths / static_cast<double>(flood_.mesh().bed().size())};
}

bool RunScan::advance() {
    std::unique_lock lock(mutex_);
    if (unread_.empty()) {
        if (reading_ == 0) return false;
        settled_.wait(lock, [&] { return reading_ == 0 || !unread_.empty(); });
        return true;
    }
    const std::size_t step = unread_.back();
    unread_.pop_back();
    ++reading_;
    lock.unlock();
    const auto settle = [&] {
        lock.lock();
        --reading_;
        settled_.notify_all();
    };
    try {
        const StepSummary summary = merge(flood_.source().readLevels(step));
        settle();
        run_.steps[step] = summary;
        learnt_ = true;
        return true;
    } catch (...) {
        settle();
        unread_.push_back(step);
        throw;
    }
}

RunSummary RunScan::summary() const {
    const std::lock_guard lock(mutex_);
    return run_;
}

double RunScan::fractionDone() const {
    const std::lock_guard lock(mutex_);
    return 1 - static_cast<double>(unread_.size() + reading_) / std::max(1.0, static_cast<double>(run_.steps.size()));
}

}  // namespace hw
