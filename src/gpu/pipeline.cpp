#include "gpu/pipeline.hpp"

namespace hw::gpu {
namespace {

template <class Items>
std::uint32_t countOf(const Items& items) {
    return static_cast<std::uint32_t>(items.size());
}

vk::PipelineDepthStencilStateCreateInfo depthStencilOf(const PipelineSpec& spec) {
    const bool write = spec.stencil == Stencil::Write;
    const vk::StencilOpState stencil{.passOp = write ? vk::StencilOp::eReplace : vk::StencilOp::eKeep,
                                     .compareOp = write ? vk::CompareOp::eAlways : vk::CompareOp::eEqual,
                                     .compareMask = 0xff,
                                     .writeMask = write ? 0xffU : 0U,
                                     .reference = spec.stencilValue};
    return {.depthTestEnable = static_cast<vk::Bool32>(spec.testDepth),
            .depthWriteEnable = static_cast<vk::Bool32>(spec.testDepth),
            .depthCompareOp = vk::CompareOp::eGreaterOrEqual,
            .stencilTestEnable = static_cast<vk::Bool32>(spec.stencil != Stencil::Off),
            .front = stencil,
            .back = stencil};
}

}  // namespace

PipelineLayout::PipelineLayout(const Device& device, const Sets& sets, std::uint32_t pushBytes) {
    std::vector<vk::DescriptorSetLayout> handles;
    for (const auto& types : sets) {
        std::vector<vk::DescriptorSetLayoutBinding> bindings;
        bindings.reserve(types.size());
        for (const vk::DescriptorType type : types) bindings.push_back({countOf(bindings), type, 1, stages});
        sets_.push_back(
            device.get().createDescriptorSetLayout({.bindingCount = countOf(bindings), .pBindings = bindings.data()}));
        handles.push_back(*sets_.back());
    }
    const vk::PushConstantRange range{stages, 0, pushBytes};
    layout_ = device.get().createPipelineLayout({.setLayoutCount = countOf(handles),
                                                 .pSetLayouts = handles.data(),
                                                 .pushConstantRangeCount = pushBytes > 0 ? 1U : 0U,
                                                 .pPushConstantRanges = &range});
}

vk::raii::Pipeline makePipeline(const Device& device, const PipelineLayout& layout, const PipelineSpec& spec) {
    std::vector<vk::SpecializationMapEntry> entries;
    for (std::uint32_t id = 0; id < spec.constants.size(); ++id) entries.push_back({id, id * 4, 4});
    const vk::SpecializationInfo specialization{countOf(entries), entries.data(), spec.constants.size() * 4,
                                                spec.constants.data()};

    std::vector<vk::raii::ShaderModule> modules;
    std::vector<vk::PipelineShaderStageCreateInfo> stages;
    const auto addStage = [&](vk::ShaderStageFlagBits stage, const ShaderCode& shader) {
        const std::span<const std::byte> code = shader.bytes;
        if (code.empty()) return;
        modules.push_back(device.get().createShaderModule(
            {.codeSize = code.size(), .pCode = reinterpret_cast<const std::uint32_t*>(code.data())}));
        stages.push_back(
            {.stage = stage, .module = *modules.back(), .pName = "main", .pSpecializationInfo = &specialization});
    };
    addStage(vk::ShaderStageFlagBits::eVertex, spec.vertex);
    addStage(vk::ShaderStageFlagBits::eTessellationControl, spec.control);
    addStage(vk::ShaderStageFlagBits::eTessellationEvaluation, spec.evaluation);
    addStage(vk::ShaderStageFlagBits::eFragment, spec.fragment);

    std::vector<vk::VertexInputBindingDescription> buffers;
    std::vector<vk::VertexInputAttributeDescription> attributes;
    for (const VertexStream& stream : spec.streams) {
        for (const auto& attribute : stream.attributes) {
            attributes.push_back({countOf(attributes), countOf(buffers), attribute.format, attribute.offset});
        }
        buffers.push_back({countOf(buffers), stream.stride, stream.rate});
    }
    const vk::PipelineVertexInputStateCreateInfo input{.vertexBindingDescriptionCount = countOf(buffers),
                                                       .pVertexBindingDescriptions = buffers.data(),
                                                       .vertexAttributeDescriptionCount = countOf(attributes),
                                                       .pVertexAttributeDescriptions = attributes.data()};
    const bool patches = !spec.control.bytes.empty();
    const vk::PipelineInputAssemblyStateCreateInfo assembly{.topology = patches ? vk::PrimitiveTopology::ePatchList
                                                                                : vk::PrimitiveTopology::eTriangleList};
    const vk::PipelineTessellationStateCreateInfo tessellation{.patchControlPoints = 3};
    const vk::PipelineViewportStateCreateInfo viewport{.viewportCount = 1, .scissorCount = 1};
    const vk::PipelineRasterizationStateCreateInfo raster{.depthClampEnable = static_cast<vk::Bool32>(spec.clampDepth),
                                                          .cullMode = spec.cull,
                                                          .frontFace = vk::FrontFace::eCounterClockwise,
                                                          .depthBiasEnable = static_cast<vk::Bool32>(spec.biasDepth),
                                                          .lineWidth = 1};
    const vk::PipelineMultisampleStateCreateInfo multisample;
    const vk::PipelineDepthStencilStateCreateInfo depthStencil = depthStencilOf(spec);

    using Channel = vk::ColorComponentFlagBits;
    const vk::PipelineColorBlendAttachmentState blend{
        .blendEnable = static_cast<vk::Bool32>(spec.blend),
        .srcColorBlendFactor = vk::BlendFactor::eSrcAlpha,
        .dstColorBlendFactor = vk::BlendFactor::eOneMinusSrcAlpha,
        .srcAlphaBlendFactor = vk::BlendFactor::eOne,
        .dstAlphaBlendFactor = vk::BlendFactor::eOneMinusSrcAlpha,
        .colorWriteMask = Channel::eR | Channel::eG | Channel::eB | Channel::eA};
    const std::uint32_t colours = spec.colour == vk::Format::eUndefined ? 0 : 1;
    const vk::PipelineColorBlendStateCreateInfo blending{.attachmentCount = colours, .pAttachments = &blend};
    std::vector dynamicStates = {vk::DynamicState::eViewport, vk::DynamicState::eScissor};
    if (spec.biasDepth) dynamicStates.push_back(vk::DynamicState::eDepthBias);
    const vk::PipelineDynamicStateCreateInfo dynamic{.dynamicStateCount = countOf(dynamicStates),
                                                     .pDynamicStates = dynamicStates.data()};
    const vk::PipelineRenderingCreateInfo rendering{
        .colorAttachmentCount = colours,
        .pColorAttachmentFormats = &spec.colour,
        .depthAttachmentFormat = spec.depth,
        .stencilAttachmentFormat = spec.depth == vk::Format::eD32SfloatS8Uint ? spec.depth : vk::Format::eUndefined};

    return device.get().createGraphicsPipeline(nullptr, {.pNext = &rendering,
                                                         .stageCount = countOf(stages),
                                                         .pStages = stages.data(),
                                                         .pVertexInputState = &input,
                                                         .pInputAssemblyState = &assembly,
                                                         .pTessellationState = patches ? &tessellation : nullptr,
                                                         .pViewportState = &viewport,
                                                         .pRasterizationState = &raster,
                                                         .pMultisampleState = &multisample,
                                                         .pDepthStencilState = &depthStencil,
                                                         .pColorBlendState = &blending,
                                                         .pDynamicState = &dynamic,
                                                         .layout = layout.get()});
}

}  // namespace hw::gpu
