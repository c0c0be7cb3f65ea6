#include "tiles/tile_store.hpp"

#include <tbb/task_arena.h>

#include <algorithm>
#include <condition_variable>
#include <mutex>
#include <unordered_set>

#include "core/process.hpp"

namespace hw {
namespace {

/// Tiles out of use are kept up to the size of those in use, and this much more.
constexpr std::size_t spareBytes = std::size_t{24} << 20;
constexpr std::size_t bookkeepingBytes = 256;

}  // namespace

std::size_t TileKey::Hash::operator()(const TileKey& key) const {
    std::uint64_t hash = static_cast<std::uint64_t>(key.kind) * 64 + key.level;
    for (const auto part : {static_cast<std::uint32_t>(key.index.x), static_cast<std::uint32_t>(key.index.y),
                            key.stepBefore, key.stepAfter, key.variant}) {
        hash = (hash ^ part) * 0x9e3779b97f4a7c15ULL;
        hash ^= hash >> 29U;
    }
    return hash;
}

/// The part of the store that workers share.
class TileStore::Workshop : public std::enable_shared_from_this<Workshop> {
public:
    using Finished = std::vector<std::pair<TileKey, Entry>>;

    void replaceQueue(std::vector<Job> jobs) {
        // The next job is taken from the back.
        std::ranges::sort(jobs, [](const Job& a, const Job& b) {
            return std::tie(a.urgency.need, a.urgency.order) > std::tie(b.urgency.need, b.urgency.order);
        });
        const std::lock_guard lock(mutex_);
        queue_.swap(jobs);
        // One core is left for the thread that draws.
        const auto most = std::min<std::size_t>(queue_.size(), std::max(1, arena_.max_concurrency() - 1));
        for (; workers_ < most; ++workers_) arena_.enqueue([self = shared_from_this()] { self->work(); });
    }

    void finishNeeded() {
        std::unique_lock lock(mutex_);
        while (!queue_.empty() && queue_.back().urgency.need == Urgency::Need::Now) runNext(lock);
        changed_.wait(lock, [&] { return running_ == 0 || !finished_.empty(); });
    }

    void stop() {
        std::unique_lock lock(mutex_);
        queue_.clear();
        changed_.wait(lock, [&] { return running_ == 0; });
        finished_.clear();
    }

    Finished takeFinished() {
        const std::lock_guard lock(mutex_);
        for (const auto& finished : finished_) taken_.erase(finished.first);
        return std::exchange(finished_, {});
    }

private:
    void work() {
        // A software driver draws on the same cores, and a frame takes as long as its slowest thread.
        lowerThreadPriority();
        std::unique_lock lock(mutex_);
        while (!queue_.empty()) runNext(lock);
        --workers_;
    }

    void runNext(std::unique_lock<std::mutex>& lock) {
        Job job = std::move(queue_.back());
        queue_.pop_back();
        if (!taken_.insert(job.key).second) return;
        ++running_;
        lock.unlock();
        Entry entry;
        try {
            entry.tile = job.make();
            entry.bytes = entry.tile->bytes() + bookkeepingBytes;
        } catch (...) {
            entry.failure = std::current_exception();
        }
        job.make = nullptr;
        lock.lock();
        finished_.emplace_back(job.key, std::move(entry));
        --running_;
        changed_.notify_all();
    }

    tbb::task_arena arena_;
    std::mutex mutex_;
    std::condition_variable changed_;
    std::vector<Job> queue_;
    std::unordered_set<TileKey, TileKey::Hash> taken_;  ///< being made, or finished and not yet collected
    Finished finished_;
    std::size_t workers_ = 0;
    std::size_t running_ = 0;
};

TileStore::TileStore(std::size_t budgetBytes) : budgetBytes_(budgetBytes), workshop_(std::make_shared<Workshop>()) {}

TileStore::~TileStore() {
    workshop_->stop();
}

void TileStore::inherit(const TileStore& other, const std::function<bool(const TileKey&)>& holds) {
    for (const auto& [key, entry] : other.entries_) {
        if (entry.tile && holds(key) && entries_.try_emplace(key, Entry{entry.tile, {}, entry.bytes, round_}).second)
            bytes_ += entry.bytes;
    }
}

void TileStore::collect() {
    ++round_;
    neededBytes_ = 0;
    wanted_.clear();
    for (auto& [key, entry] : workshop_->takeFinished()) {
        entry.usedInRound = round_;
        const std::size_t size = entry.bytes;
        if (entries_.try_emplace(key, std::move(entry)).second) bytes_ += size;
    }
}

const TileStore::Entry* TileStore::touch(const TileKey& key, Urgency::Need need) {
    const auto found = entries_.find(key);
    if (found == entries_.end()) return nullptr;
    Entry& entry = found->second;
    entry.usedInRound = round_;
    if (need != Urgency::Need::Now) return &entry;
    if (const std::exception_ptr failure = entry.failure) {
        // Forgotten, so that it is tried again: the file may come back.
        entries_.erase(found);
        std::rethrow_exception(failure);
    }
    if (std::exchange(entry.neededInRound, round_) != round_) neededBytes_ += entry.bytes;
    return &entry;
}

std::size_t TileStore::missing() const {
    // Several views may want the same one.
    std::unordered_set<TileKey, TileKey::Hash> keys;
    for (const Job& job : wanted_) {
        if (job.urgency.need == Urgency::Need::Now) keys.insert(job.key);
    }
    return keys.size();
}

void TileStore::start() {
    // Work ahead stops at the budget, or its tiles would push one another out.
    std::vector<Job> jobs;
    std::ranges::copy_if(wanted_, std::back_inserter(jobs), [&](const Job& job) {
        return job.urgency.need == Urgency::Need::Now || bytes_ < budgetBytes_;
    });
    workshop_->replaceQueue(std::move(jobs));
}

void TileStore::finishNeeded() {
    workshop_->finishNeeded();
}

void TileStore::trim() {
    std::vector<std::pair<std::uint64_t, TileKey>> unused;
    std::size_t usedBytes = bytes_;
    if (bytes_ <= std::min(budgetBytes_, 2 * neededBytes_ + spareBytes)) return;
    for (const auto& [key, entry] : entries_) {
        if (entry.usedInRound + 1 >= round_) continue;
        unused.emplace_back(entry.usedInRound, key);
        usedBytes -= entry.bytes;
    }
    // Going some way below the limit spares the next frames this search.
    const std::size_t target = std::min(budgetBytes_, usedBytes + neededBytes_ + spareBytes) / 10 * 9;
    std::ranges::sort(unused, {}, &std::pair<std::uint64_t, TileKey>::first);
    for (auto oldest = unused.begin(); oldest != unused.end() && bytes_ > target; ++oldest) {
        bytes_ -= entries_.extract(oldest->second).mapped().bytes;
    }
}

}  // namespace hw
