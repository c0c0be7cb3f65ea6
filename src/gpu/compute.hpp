#pragma once

#include <vector>

#include "gpu/buffer.hpp"

namespace hw::gpu {

/// One compute shader over fixed storage buffers, which are bound in their order. Its specialization constant 0 numbers
/// its passes.
class ComputePasses {
public:
    ComputePasses(const Device& device, std::span<const std::byte> code, std::uint32_t passes,
                  std::span<const Buffer> buffers);

    /// Each waits for all the copies and passes that were recorded before it.
    void dispatch(const vk::raii::CommandBuffer& commands, std::uint32_t pass, std::uint32_t groups) const;
    /// With its size read from the start of `sizes`.
    void dispatch(const vk::raii::CommandBuffer& commands, std::uint32_t pass, const Buffer& sizes) const;
    /// Has later copies, passes and the host see what earlier ones wrote.
    static void barrier(const vk::raii::CommandBuffer& commands);

private:
    void bind(const vk::raii::CommandBuffer& commands, std::uint32_t pass) const;

    vk::raii::DescriptorSetLayout setLayout_ = nullptr;
    vk::raii::PipelineLayout layout_ = nullptr;
    vk::raii::DescriptorPool pool_ = nullptr;
    vk::raii::DescriptorSet set_ = nullptr;
    std::vector<vk::raii::Pipeline> pipelines_;
};

}  // namespace hw::gpu
