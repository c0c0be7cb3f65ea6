#include <fmt/core.h>

#include <algorithm>
#include <cstring>

#include "core/embedded.hpp"
#include "core/error.hpp"
#include "gpu/compute.hpp"
#include "gpu/frame.hpp"
#include "solver/blocks.hpp"

HW_EMBEDDED(solver_comp)

namespace hw {
namespace {

using sw::SwClock;
#include "solver_control.h"

/// In the order of the shader's bindings.
enum Part : std::uint8_t { control, ground, current, staged, ports, wetness, active };

std::uint32_t groupsFor(std::size_t items) {
    return static_cast<std::uint32_t>((items + SW_GROUP - 1) / SW_GROUP);
}

/// Empty if the device can step it.
std::string faultOf(const gpu::Device& device, const Blocks& blocks) {
    if (!(device.physical().getQueueFamilyProperties()[device.queueFamily()].queueFlags & vk::QueueFlagBits::eCompute))
        return "it cannot compute where it draws";
    const std::size_t most =
        std::min<std::size_t>(device.limits().maxStorageBufferRange / sizeof(glm::vec4),
                              std::size_t{device.limits().maxComputeWorkGroupCount[0]} * SW_BLOCK_CELLS);
    return blocks.ground.size() > most ? fmt::format("it takes up to {} cells", most) : "";
}

/// The GPU chooses each step's length and blocks for itself, so the host waits only once for many steps.
class GpuSolver final : public Solver {
public:
    GpuSolver(std::unique_ptr<gpu::Device> device, Blocks blocks, const BasinWater& water)
        : device_(std::move(device)),
          blocks_(std::move(blocks)),
          buffers_(makeBuffers()),
          results_(*device_, std::max(buffers_[current].size(), sizeof(SwControl) + buffers_[ports].size()),
                   vk::BufferUsageFlagBits::eTransferDst, gpu::Residence::Readback),
          passes_(*device_, solver_comp(), SW_PASSES, buffers_),
          frames_(*device_) {
        const std::vector<glm::vec4> packed = blocks_.pack(water);
        speed_ = Blocks::fastestIn(packed);
        // Its staging memory is as large as the basin, and goes with it.
        gpu::FrameQueue once(*device_);
        gpu::Frame& frame = once.begin();
        upload(frame, ground, blocks_.ground);
        upload(frame, current, packed);
        upload(frame, wetness, blocks_.wetness(packed));
        frame.commands().fillBuffer(buffers_[staged].get(), 0, VK_WHOLE_SIZE, 0);
        once.submit();
        once.finish();
    }

    std::string device() const override { return device_->adapter().name; }

    Stride advance(const Forcing& forcing, int mostSteps) override {
        const int firstStep = blocks_.clock.step;
        double updates = 0;
        blocks_.begin(forcing);
        for (int left = mostSteps; left > 0 && blocks_.clock.elapsed < blocks_.clock.span && speed_ < SW_BROKEN;
             left = firstStep + mostSteps - blocks_.clock.step) {
            // Steps past the span's end do nothing, but are not free. And a desktop's GPU must not be held for long.
            const SwClock& clock = blocks_.clock;
            const double needed = (clock.span - clock.elapsed) / sw::swNextStep(clock, speed_).dt + 1;
            const double bearable = std::clamp(2e5 / static_cast<double>(blocks_.count()), 4.0, 256.0);
            updates += run(static_cast<int>(std::min({needed, bearable, 1.0 * left})), clock.step == firstStep);
        }
        return blocks_.end(forcing, firstStep, updates, speed_);
    }

    BasinWater water() override {
        finish(frames_.begin(), {current});
        return blocks_.unpack({reinterpret_cast<const glm::vec4*>(results_.mapped().data()), blocks_.ground.size()});
    }

private:
    std::vector<gpu::Buffer> makeBuffers() const {
        using Usage = vk::BufferUsageFlagBits;
        const std::size_t cells = blocks_.ground.size() * sizeof(glm::vec4), lists = blocks_.count() * sizeof(int);
        std::vector<gpu::Buffer> made;
        for (const std::size_t bytes :
             {sizeof(SwControl), cells, cells, cells, (blocks_.ports.size() + 1) * sizeof(sw::SwPort), lists, lists})
            made.emplace_back(
                *device_, bytes,
                Usage::eStorageBuffer | Usage::eIndirectBuffer | Usage::eTransferDst | Usage::eTransferSrc,
                gpu::Residence::Device);
        return made;
    }

    template <class T>
    void upload(gpu::Frame& frame, Part part, const std::vector<T>& items) {
        if (items.empty()) return;
        const gpu::Staged bytes = frame.stageArray(items);
        gpu::ComputePasses::barrier(frame.commands());
        frame.commands().copyBuffer(bytes.buffer, buffers_[part].get(), vk::BufferCopy{bytes.offset, 0, bytes.size});
    }

    /// Runs the frame, and leaves those parts in `results_`, one after another.
    void finish(gpu::Frame& frame, std::initializer_list<Part> parts) {
        gpu::ComputePasses::barrier(frame.commands());
        vk::DeviceSize offset = 0;
        for (const Part part : parts) {
            frame.commands().copyBuffer(buffers_[part].get(), results_.get(),
                                        vk::BufferCopy{0, offset, buffers_[part].size()});
            offset += buffers_[part].size();
        }
        gpu::ComputePasses::barrier(frame.commands());
        frames_.submit();
        frames_.finish();
    }

    /// Returns the number of blocks that were stepped.
    int run(int steps, bool opensSpan) {
        SwControl state{.groupsPerBlock = SW_BLOCK_CELLS / SW_GROUP,
                        .one = 1,
                        .speedBits = std::bit_cast<int>(speed_),
                        .blocksAcross = blocks_.size.x,
                        .blocksUp = blocks_.size.y,
                        .openings = static_cast<int>(blocks_.openings),
                        .ports = static_cast<int>(blocks_.ports.size()),
                        .clock = blocks_.clock};
        gpu::Frame& frame = frames_.begin();
        const vk::raii::CommandBuffer& commands = frame.commands();
        upload(frame, control, std::vector{state});
        upload(frame, ports, blocks_.ports);
        const std::uint32_t openings = groupsFor(blocks_.openings);
        if (opensSpan) passes_.dispatch(commands, SW_OPEN_PASS, openings);
        for (int step = 0; step < steps; ++step) {
            passes_.dispatch(commands, SW_PLAN_PASS, 1);
            passes_.dispatch(commands, SW_LIST_PASS, groupsFor(blocks_.count()));
            passes_.dispatch(commands, SW_FIRST_STAGE, buffers_[control]);
            passes_.dispatch(commands, SW_MIDWAY_PASS, openings);
            passes_.dispatch(commands, SW_SECOND_STAGE, buffers_[control]);
            passes_.dispatch(commands, SW_SOURCE_PASS, groupsFor(blocks_.ports.size() - blocks_.openings));
            passes_.dispatch(commands, SW_CLOSE_PASS, openings);
        }
        finish(frame, {control, ports});
        const std::byte* const results = results_.mapped().data();
        std::memcpy(&state, results, sizeof state);
        std::copy_n(reinterpret_cast<const sw::SwPort*>(results + sizeof state), blocks_.ports.size(),
                    blocks_.ports.begin());
        blocks_.clock = state.clock;
        speed_ = std::bit_cast<float>(state.speedBits);
        return state.blockUpdates + state.activeBlocks;
    }

    std::unique_ptr<gpu::Device> device_;
    Blocks blocks_;
    std::vector<gpu::Buffer> buffers_;
    gpu::Buffer results_;
    gpu::ComputePasses passes_;
    gpu::FrameQueue frames_;
    float speed_ = 0;
};

}  // namespace

std::unique_ptr<Solver> makeGpuSolver(const Blocks& blocks, const BasinWater& water, bool onlyIfQuick) {
    try {
        auto device = std::make_unique<gpu::Device>();
        if (onlyIfQuick && device->adapter().kind == gpu::Adapter::Kind::Software) return nullptr;
        if (const std::string fault = faultOf(*device, blocks); !fault.empty()) {
            throw InputError(
                fmt::format("{} cannot run this simulation, as {}. Give --device cpu.", device->adapter().name, fault));
        }
        return std::make_unique<GpuSolver>(std::move(device), blocks, water);
    } catch (const std::exception&) {
        if (!onlyIfQuick) throw;
        return nullptr;
    }
}

}  // namespace hw
