#include "gpu/compute.hpp"

namespace hw::gpu {

ComputePasses::ComputePasses(const Device& device, std::span<const std::byte> code, std::uint32_t passes,
                             std::span<const Buffer> buffers) {
    constexpr auto type = vk::DescriptorType::eStorageBuffer;
    constexpr auto stage = vk::ShaderStageFlagBits::eCompute;
    const vk::raii::Device& owner = device.get();
    const auto count = static_cast<std::uint32_t>(buffers.size());
    std::vector<vk::DescriptorSetLayoutBinding> bindings(count);
    for (std::uint32_t i = 0; i < count; ++i) bindings[i] = {i, type, 1, stage};
    setLayout_ = owner.createDescriptorSetLayout({.bindingCount = count, .pBindings = bindings.data()});
    layout_ = owner.createPipelineLayout({.setLayoutCount = 1, .pSetLayouts = &*setLayout_});
    const vk::DescriptorPoolSize size{type, count};
    pool_ = owner.createDescriptorPool({.flags = vk::DescriptorPoolCreateFlagBits::eFreeDescriptorSet,
                                        .maxSets = 1,
                                        .poolSizeCount = 1,
                                        .pPoolSizes = &size});
    set_ = std::move(
        owner.allocateDescriptorSets({.descriptorPool = *pool_, .descriptorSetCount = 1, .pSetLayouts = &*setLayout_})
            .front());
    for (std::uint32_t i = 0; i < count; ++i) {
        const vk::DescriptorBufferInfo whole{buffers[i].get(), 0, VK_WHOLE_SIZE};
        owner.updateDescriptorSets(
            vk::WriteDescriptorSet{
                .dstSet = *set_, .dstBinding = i, .descriptorCount = 1, .descriptorType = type, .pBufferInfo = &whole},
            {});
    }

    const vk::raii::ShaderModule module = owner.createShaderModule(
        {.codeSize = code.size(), .pCode = reinterpret_cast<const std::uint32_t*>(code.data())});
    for (std::uint32_t pass = 0; pass < passes; ++pass) {
        const vk::SpecializationMapEntry entry{0, 0, sizeof pass};
        const vk::SpecializationInfo constants{1, &entry, sizeof pass, &pass};
        pipelines_.push_back(owner.createComputePipeline(
            nullptr, {.stage = {.stage = stage, .module = *module, .pName = "main", .pSpecializationInfo = &constants},
                      .layout = *layout_}));
    }
}

void ComputePasses::barrier(const vk::raii::CommandBuffer& commands) {
    using Stage = vk::PipelineStageFlagBits2;
    using Access = vk::AccessFlagBits2;
    const auto stages = Stage::eComputeShader | Stage::eTransfer | Stage::eDrawIndirect;
    const auto writes = Access::eShaderWrite | Access::eTransferWrite;
    const vk::MemoryBarrier2 all{.srcStageMask = stages,
                                 .srcAccessMask = writes,
                                 .dstStageMask = stages | Stage::eHost,
                                 .dstAccessMask = writes | Access::eShaderRead | Access::eTransferRead |
                                                  Access::eIndirectCommandRead | Access::eHostRead};
    commands.pipelineBarrier2({.memoryBarrierCount = 1, .pMemoryBarriers = &all});
}

void ComputePasses::bind(const vk::raii::CommandBuffer& commands, std::uint32_t pass) const {
    barrier(commands);
    commands.bindPipeline(vk::PipelineBindPoint::eCompute, *pipelines_.at(pass));
    commands.bindDescriptorSets(vk::PipelineBindPoint::eCompute, *layout_, 0, *set_, {});
}

void ComputePasses::dispatch(const vk::raii::CommandBuffer& commands, std::uint32_t pass, std::uint32_t groups) const {
    if (groups == 0) return;
    bind(commands, pass);
    commands.dispatch(groups, 1, 1);
}

void ComputePasses::dispatch(const vk::raii::CommandBuffer& commands, std::uint32_t pass, const Buffer& sizes) const {
    bind(commands, pass);
    commands.dispatchIndirect(sizes.get(), 0);
}

}  // namespace hw::gpu
