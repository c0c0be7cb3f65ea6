#include <fmt/core.h>
#include <tbb/parallel_reduce.h>
#include <tbb/task_arena.h>

#include <algorithm>

#include <tbb/blocked_range.h>
#include "solver/block_stage.hpp"
#include "solver/blocks.hpp"

namespace hw {
namespace {

using namespace sw;

class CpuSolver final : public Solver {
public:
    CpuSolver(Blocks blocks, const BasinWater& water, bool yields)
        : blocks_(std::move(blocks)),
          arena_(tbb::task_arena::automatic, 1,
                 yields ? tbb::task_arena::priority::low : tbb::task_arena::priority::normal),
          ground_(blocks_.count()),
          water_(blocks_.count()),
          staged_(blocks_.count()) {
        const std::vector<glm::vec4> packed = blocks_.pack(water);
        for (std::size_t index = 0; index < packed.size(); ++index) {
            set(water_, static_cast<int>(index), {packed[index].x, packed[index].y, packed[index].z});
            int part = 0;
            for (const auto field :
                 {&BlockGround::bed, &BlockGround::sillX, &BlockGround::sillY, &BlockGround::roughness})
                (ground_[index / SW_BLOCK_CELLS].*field)[index % SW_BLOCK_CELLS] = blocks_.ground[index][part++];
        }
        wetAt_ = blocks_.wetness(packed);
        speed_ = Blocks::fastestIn(packed);
    }

    std::string device() const override {
        return fmt::format("the processor, with {} threads", arena_.max_concurrency());
    }

    Stride advance(const Forcing& forcing, int mostSteps) override {
        SwClock& clock = blocks_.clock;
        const int firstStep = clock.step;
        double updates = 0;
        blocks_.begin(forcing);
        for (SwPort& port : openings()) beginStep(port);
        arena_.execute([&] {
            while (clock.step < firstStep + mostSteps) {
                clock = swNextStep(clock, speed_);
                if (clock.dt == 0) break;
                step();
                updates += static_cast<double>(active_.size());
            }
        });
        return blocks_.end(forcing, firstStep, updates, speed_);
    }

    BasinWater water() override {
        std::vector<glm::vec4> packed(blocks_.ground.size());
        for (std::size_t index = 0; index < packed.size(); ++index) {
            const SwWater water = at(water_, static_cast<int>(index));
            packed[index] = {water.h, water.qx, water.qy, 0};
        }
        return blocks_.unpack(packed);
    }

private:
    using State = std::vector<BlockWater>;

    static SwWater at(const State& state, int cell) { return state[cell / SW_BLOCK_CELLS].at(cell % SW_BLOCK_CELLS); }
    static void set(State& state, int cell, SwWater water) {
        state[cell / SW_BLOCK_CELLS].set(cell % SW_BLOCK_CELLS, water);
    }
    std::span<SwPort> openings() { return std::span(blocks_.ports).first(blocks_.openings); }

    void listActive() {
        const int across = blocks_.size.x, last = blocks_.clock.step - 1;
        active_.clear();
        for (int row = 1; row < blocks_.size.y - 1; ++row) {
            const auto wetIn = [&](int block) {
                return std::max({wetAt_[block - across], wetAt_[block], wetAt_[block + across]}) >= last;
            };
            for (int block = row * across + 1; block < (row + 1) * across - 1; ++block) {
                if (blocks_.clock.drop > 0 || wetIn(block - 1) || wetIn(block) || wetIn(block + 1))
                    active_.push_back(block);
            }
        }
    }

    /// Returns the greatest signal speed.
    float runStage(const State& from, State& to, bool second) {
        constexpr std::size_t grain = 8;
        const auto runSome = [&](const tbb::blocked_range<std::size_t>& range, float speed) {
            for (std::size_t i = range.begin(); i < range.end(); ++i) {
                const int block = active_[i];
                const BlockStage::Outcome outcome =
                    BlockStage{&from[block], &ground_[block], &to[block], blocks_.size.x, second, blocks_.clock}.run();
                if (outcome.wet) wetAt_[block] = std::max(wetAt_[block], blocks_.clock.step);
                speed = std::max(speed, outcome.speed);
            }
            return speed;
        };
        return tbb::parallel_reduce(tbb::blocked_range<std::size_t>(0, active_.size(), grain), 0.0F, runSome,
                                    [](float a, float b) { return std::max(a, b); });
    }

    void beginStep(SwPort& port) {
        const SwWater beyond = swBeyond(port, blocks_.clock, at(water_, port.inner));
        set(water_, port.cell, beyond);
        port.before = beyond.h;
        speed_ = std::max(speed_, swSignalSpeed(beyond));
    }

    // A cell beyond an opening is stepped like any other, so what it has lost is what the basin has gained.
    void step() {
        listActive();
        runStage(water_, staged_, false);
        for (SwPort& port : openings()) {
            port.gained += 0.5F * (port.before - at(staged_, port.cell).h);
            set(staged_, port.cell, swBeyond(port, blocks_.clock, at(staged_, port.inner)));
        }
        speed_ = runStage(staged_, water_, true);
        for (SwPort& port : std::span(blocks_.ports).subspan(blocks_.openings)) {
            SwWater water = at(water_, port.cell);
            const float added = blocks_.clock.dt * swPortValue(port, blocks_.clock, 0.5F);
            water.h += added;
            port.gained += added;
            set(water_, port.cell, water);
            speed_ = std::max(speed_, swSignalSpeed(water));
        }
        for (SwPort& port : openings()) {
            port.gained += 0.5F * (port.before + at(staged_, port.cell).h) - at(water_, port.cell).h;
            beginStep(port);
        }
    }

    Blocks blocks_;
    tbb::task_arena arena_;
    std::vector<BlockGround> ground_;
    State water_;
    State staged_;
    std::vector<int> wetAt_;  ///< the last step at which each block held water, after either stage
    std::vector<int> active_;
    float speed_ = 0;
};

}  // namespace

std::unique_ptr<Solver> makeCpuSolver(Blocks blocks, const BasinWater& water, bool yields) {
    return std::make_unique<CpuSolver>(std::move(blocks), water, yields);
}

}  // namespace hw
