#include "gpu/pipeline_store.hpp"

namespace hw::gpu {

const PipelineLayout& PipelineStore::layout(const PipelineLayout::Sets& sets, std::uint32_t pushBytes) {
    return layouts_.try_emplace({sets, pushBytes}, device_, sets, pushBytes).first->second;
}

vk::Pipeline PipelineStore::pipeline(const PipelineLayout& layout, const PipelineSpec& spec) {
    for (const Made& made : pipelines_) {
        if (made.layout == &layout && made.spec == spec) return *made.pipeline;
    }
    pipelines_.push_back({&layout, spec, makePipeline(device_, layout, spec)});
    return *pipelines_.back().pipeline;
}

}  // namespace hw::gpu
