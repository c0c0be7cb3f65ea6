#pragma once

#include <optional>

#include "gpu/image.hpp"

namespace hw::gpu {

/// Descriptor sets whose bindings are numbered from zero and seen by every stage, and a block of push constants.
class PipelineLayout {
public:
    static constexpr auto stages = vk::ShaderStageFlagBits::eAllGraphics;

    using Sets = std::vector<std::vector<vk::DescriptorType>>;

    PipelineLayout(const Device& device, const Sets& sets, std::uint32_t pushBytes = 0);

    vk::PipelineLayout get() const { return *layout_; }
    vk::DescriptorSetLayout set(std::size_t index) const { return *sets_.at(index); }

    void bind(const vk::raii::CommandBuffer& commands, std::uint32_t index, vk::DescriptorSet set) const {
        commands.bindDescriptorSets(vk::PipelineBindPoint::eGraphics, *layout_, index, set, {});
    }
    template <class T>
    void push(const vk::raii::CommandBuffer& commands, const T& constants) const {
        commands.pushConstants<T>(*layout_, stages, 0, constants);
    }

private:
    std::vector<vk::raii::DescriptorSetLayout> sets_;
    vk::raii::PipelineLayout layout_ = nullptr;
};

/// One vertex buffer. Locations are numbered in order, across all of a pipeline's buffers.
struct VertexStream {
    struct Attribute {
        vk::Format format;
        std::uint32_t offset;

        bool operator==(const Attribute&) const = default;
    };

    std::uint32_t stride = 0;
    std::vector<Attribute> attributes;
    vk::VertexInputRate rate = vk::VertexInputRate::eVertex;

    bool operator==(const VertexStream&) const = default;
};

/// SPIR-V that is part of the program, and so is known by its address.
struct ShaderCode {
    ShaderCode(std::span<const std::byte> spirv = {}) : bytes(spirv) {}

    bool operator==(const ShaderCode& other) const { return bytes.data() == other.bytes.data(); }

    std::span<const std::byte> bytes;
};

enum class Stencil : std::uint8_t { Off, Write, Match };

/// A pipeline for dynamic rendering, with a dynamic viewport and scissor. It draws triangles, or patches of three.
struct PipelineSpec {
    ShaderCode vertex, control, evaluation, fragment;  ///< empty for a stage left out
    std::vector<std::uint32_t> constants;              ///< specialization constants, by id
    std::vector<VertexStream> streams;
    vk::Format colour = pictureFormat;  ///< eUndefined for none
    bool blend = false;                 ///< by the source's alpha, which is not premultiplied
    vk::Format depth = vk::Format::eUndefined;
    bool testDepth = false;  ///< and write it; nearer is greater
    bool clampDepth = false;
    bool biasDepth = false;  ///< by what setDepthBias() gives
    vk::CullModeFlags cull = vk::CullModeFlagBits::eNone;
    Stencil stencil = Stencil::Off;
    std::uint32_t stencilValue = 0;

    bool operator==(const PipelineSpec&) const = default;
};

vk::raii::Pipeline makePipeline(const Device& device, const PipelineLayout& layout, const PipelineSpec& spec);

}  // namespace hw::gpu
