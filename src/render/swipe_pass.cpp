#include "render/swipe_pass.hpp"

#include "core/embedded.hpp"
#include "scene/compared.hpp"
#include "state/markup.hpp"

HW_EMBEDDED(shade_vert)
HW_EMBEDDED(swipe_frag)

namespace hw {

SwipePass::SwipePass(gpu::Device& device, const Scene& scene, const MemoryBudget& budget)
    : device_(device),
      timeShift_(scene.compared.timeShift),
      scene_(withComparedRun(scene)),
      renderer_(device, scene_, budget),
      pipelines_({.vertex = shade_vert(), .fragment = swipe_frag(), .blend = true}),
      sampler_(gpu::makeSampler(device, vk::Filter::eNearest, vk::SamplerAddressMode::eClampToEdge)) {}

DrawReport SwipePass::drawCompared(gpu::Frame& frame, FrameState state, std::span<const Shot> shots, Loading loading,
                                   std::optional<double> comingTime) {
    const std::vector<double>& times = scene_->flood->info().times;
    const auto own = [&](double time) { return std::clamp(time + timeShift_, times.front(), times.back()); };
    state.floodTime = own(state.floodTime);
    if (state.markup) {
        const auto& findings = state.markup->findings.compared;
        Markup markup{state.markup->marks, state.markup->paint, {}, findings ? *findings : LayerFindings()};
        markup.shipping = state.markup->shipping;
        state.markup = std::make_shared<const Markup>(std::move(markup));
    }
    std::vector<Shot> others(shots.begin(), shots.end());
    pictures_.resize(std::max(pictures_.size(), shots.size()));
    for (std::size_t index = 0; index < shots.size(); ++index) {
        std::shared_ptr<gpu::Image>& picture = pictures_[index];
        const glm::ivec2 size = shots[index].view.size;
        if (!picture || picture->size() != size)
            picture = std::make_shared<gpu::Image>(device_, gpu::ImageSpec::picture(size));
        frame.keep(picture);
        others[index].target = picture.get();
    }
    DrawReport report =
        renderer_.draw(frame, state, others, loading, comingTime ? std::optional(own(*comingTime)) : std::nullopt);
    report.waterShown = report.waterShown && report.floodTime == state.floodTime;
    return report;
}

void SwipePass::layOver(const PassContext& context, std::size_t shot, gpu::Image& target) {
    pictures_[shot]->use(context.commands(), gpu::Use::Sample);
    context.bindImage(1, *pictures_[shot], *sampler_);
    context.frame.beginDrawingOver(target);
    pipelines_.bind(context);
    context.commands().draw(3, 1, 0, 0);
    context.commands().endRendering();
    context.frame.mark("swipe");
}

}  // namespace hw
