#pragma once

#include <map>
#include <vector>

#include "gpu/pipeline.hpp"

namespace hw::gpu {

/// A device's layouts and pipelines, each made when first asked for and kept for as long as the device. So a change of
/// scene compiles no shaders, which takes a driver time, and memory that Mesa's does not all give back.
class PipelineStore {
public:
    explicit PipelineStore(const Device& device) : device_(device) {}

    const PipelineLayout& layout(const PipelineLayout::Sets& sets, std::uint32_t pushBytes = 0);
    /// `layout` must be one of this store's.
    vk::Pipeline pipeline(const PipelineLayout& layout, const PipelineSpec& spec);

    std::size_t pipelineCount() const { return pipelines_.size(); }

private:
    struct Made {
        const PipelineLayout* layout;
        PipelineSpec spec;
        vk::raii::Pipeline pipeline;
    };

    const Device& device_;
    std::map<std::pair<PipelineLayout::Sets, std::uint32_t>, PipelineLayout> layouts_;
    std::vector<Made> pipelines_;
};

}  // namespace hw::gpu
