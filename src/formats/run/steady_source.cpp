#include "formats/run/steady_source.hpp"

#include <bit>
#include <cmath>
#include <mutex>
#include <span>

#include "core/error.hpp"
#include "core/traceable.hpp"

namespace hw {
namespace {

/// A model that is run again writes its first files first, so of a long series only these are watched.
constexpr std::size_t mostWatched = 32;

std::uint64_t digestOf(std::span<const float> levels) {
    std::uint64_t digest = 0;
    std::uint64_t weight = 1;
    for (const float level : levels)
        digest += (weight += 2) * (std::isnan(level) ? 1 : std::bit_cast<std::uint32_t>(level));
    return digest;
}

/// A running model changes its files too. To tell the two apart, a step that was read before is read again.
class SteadySource final : public FloodSource {
public:
    explicit SteadySource(std::unique_ptr<FloodSource> source) : source_(std::move(source)), trusted_(stamp()) {}

    const FloodInfo& info() const override { return source_->info(); }
    Mesh readMesh() const override { return source_->readMesh(); }
    std::size_t stepsReady() const override { return source_->stepsReady(); }

    StepValues readStep(std::size_t step) const override {
        StepValues values = source_->readStep(step);
        vouchFor(step, values.level);
        return values;
    }

    std::vector<float> readLevels(std::size_t step) const override {
        std::vector<float> levels = source_->readLevels(step);
        vouchFor(step, levels);
        return levels;
    }

private:
    struct Witness {
        std::size_t step;
        std::uint64_t digest;
    };

    std::string stamp() const {
        std::string all;
        const std::span files(source_->info().files);
        for (const auto& file : files.first(std::min(files.size(), mostWatched))) all += stampOf(file) + '\n';
        return all;
    }

    void vouchFor(std::size_t step, std::span<const float> levels) const {
        std::string now = stamp();
        std::unique_lock lock(mutex_);
        const std::optional<Witness> witness = witness_;
        const bool changed = now != trusted_;
        lock.unlock();
        if (changed && witness && digestOf(source_->readLevels(witness->step)) != witness->digest)
            throw InputError(info().files.front(), "the run has been written over since it was opened. Open it again.");
        // Two runs often start alike, so the latest step says most. But a model may still be writing its very last.
        const bool settled = step + 1 < info().times.size() || step == 0;
        const bool better = settled && (!witness || step > witness->step);
        const std::uint64_t digest = better ? digestOf(levels) : 0;
        lock.lock();
        trusted_ = std::move(now);
        if (better) witness_ = Witness{step, digest};
    }

    std::unique_ptr<FloodSource> source_;
    mutable std::mutex mutex_;
    mutable std::string trusted_;
    mutable std::optional<Witness> witness_;
};

}  // namespace

std::unique_ptr<FloodSource> guardedAgainstRewriting(std::unique_ptr<FloodSource> source) {
    return std::make_unique<SteadySource>(std::move(source));
}

}  // namespace hw
