#pragma once

#include "render/pass_context.hpp"

namespace hw {

/// Lays the compared run's pictures over one side of the first run's. The edge is a plane through the eye, so it is one
/// line across all of a room's screens.
class SwipePass {
public:
    SwipePass(gpu::Device& device, const Scene& scene, const MemoryBudget& budget);

    /// Draws the compared run for each shot, with a renderer of its own, before the first run's are drawn.
    DrawReport drawCompared(gpu::Frame& frame, FrameState state, std::span<const Shot> shots, Loading loading,
                            std::optional<double> comingTime);
    void layOver(const PassContext& context, std::size_t shot, gpu::Image& target);

private:
    gpu::Device& device_;
    double timeShift_;
    std::shared_ptr<const Scene> scene_;
    Renderer renderer_;
    std::vector<std::shared_ptr<gpu::Image>> pictures_;
    Pipelines pipelines_;
    vk::raii::Sampler sampler_;
};

}  // namespace hw
