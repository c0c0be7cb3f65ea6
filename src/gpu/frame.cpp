#include "gpu/frame.hpp"

#include <algorithm>
#include <cstring>

namespace hw::gpu {
namespace {

constexpr std::size_t stagingBlockBytes = std::size_t{4} << 20;
constexpr std::size_t stagingAlignment = 256;  // the most that any device asks for uniforms
constexpr std::uint32_t setsPerPool = 32;
constexpr std::uint32_t mostBindings = 16;
constexpr std::uint32_t mostMarks = 32;
/// Mesa's software driver takes a timestamp only after all the work up to the next one. So each is followed by a spare.
constexpr std::uint32_t queriesPerMark = 2;

}  // namespace

Frame::Frame(const Device& device)
    : device_(device),
      pool_(device.get().createCommandPool(
          {.flags = vk::CommandPoolCreateFlagBits::eTransient, .queueFamilyIndex = device.queueFamily()})),
      commands_(std::move(device.get().allocateCommandBuffers({.commandPool = *pool_, .commandBufferCount = 1})[0])),
      done_(device.get().createFence({})),
      timestamps_(device.get().createQueryPool(
          {.queryType = vk::QueryType::eTimestamp, .queryCount = mostMarks * queriesPerMark})) {}

void Frame::wait() const {
    if (inFlight_ && device_.get().waitForFences(*done_, VK_TRUE, UINT64_MAX) != vk::Result::eSuccess) {
        throw std::runtime_error("The GPU did not finish a frame.");
    }
}

void Frame::restart(bool timed) {
    wait();
    device_.get().resetFences(*done_);
    inFlight_ = false;
    pool_.reset();
    kept_.clear();
    // A burst of uploads must not hold on to its memory.
    while (staging_.size() > 1 || (!staging_.empty() && staging_[0].size() > stagingBlockBytes)) staging_.pop_back();
    stagingUsed_ = 0;
    for (const auto& pool : descriptorPools_) pool.reset();
    setsUsed_ = 0;
    marks_.clear();

    commands_.begin({.flags = vk::CommandBufferUsageFlagBits::eOneTimeSubmit});
    if (timed && device_.limits().timestampComputeAndGraphics == VK_TRUE) {
        commands_.resetQueryPool(*timestamps_, 0, mostMarks * queriesPerMark);
        stamp("start");
    }
}

Staged Frame::stage(std::span<const std::byte> bytes) {
    if (staging_.empty() || stagingUsed_ + bytes.size() >= staging_.back().size()) {
        using Usage = vk::BufferUsageFlagBits;
        staging_.emplace_back(device_, std::max(bytes.size(), stagingBlockBytes),
                              Usage::eTransferSrc | Usage::eUniformBuffer | Usage::eVertexBuffer | Usage::eIndexBuffer |
                                  Usage::eIndirectBuffer,
                              Residence::Upload);
        stagingUsed_ = 0;
    }
    const Staged staged{staging_.back().get(), stagingUsed_, bytes.size()};
    if (!bytes.empty()) std::memcpy(staging_.back().mapped().data() + stagingUsed_, bytes.data(), bytes.size());
    stagingUsed_ += (bytes.size() + stagingAlignment - 1) / stagingAlignment * stagingAlignment;
    return staged;
}

void Frame::upload(Image& image, std::span<const std::byte> texels, glm::ivec2 size, glm::ivec2 corner,
                   std::uint32_t layer, std::uint32_t mipLevel) {
    const Staged staged = stage(texels);
    const glm::uvec2 extent(size);
    commands_.copyBufferToImage(
        staged.buffer, image.get(), image.layout(),
        vk::BufferImageCopy{.bufferOffset = staged.offset,
                            .imageSubresource = {vk::ImageAspectFlagBits::eColor, mipLevel, layer, 1},
                            .imageOffset = {corner.x, corner.y, 0},
                            .imageExtent = {extent.x, extent.y, std::max(image.spec().depth, 1U)}});
}

std::shared_ptr<Buffer> Frame::readBack(Image& image, std::size_t bytesPerTexel) {
    const vk::Extent2D extent = image.extent();
    auto buffer = std::make_shared<Buffer>(device_, bytesPerTexel * extent.width * extent.height,
                                           vk::BufferUsageFlagBits::eTransferDst, Residence::Readback);
    keep(buffer);
    image.use(commands_, Use::CopyFrom);
    commands_.copyImageToBuffer(image.get(), image.layout(), buffer->get(),
                                vk::BufferImageCopy{.imageSubresource = {vk::ImageAspectFlagBits::eColor, 0, 0, 1},
                                                    .imageExtent = {extent.width, extent.height, 1}});
    commands_.pipelineBarrier(vk::PipelineStageFlagBits::eTransfer, vk::PipelineStageFlagBits::eHost, {},
                              vk::MemoryBarrier{.srcAccessMask = vk::AccessFlagBits::eTransferWrite,
                                                .dstAccessMask = vk::AccessFlagBits::eHostRead},
                              {}, {});
    return buffer;
}

vk::DescriptorSet Frame::describe(vk::DescriptorSetLayout layout, const std::vector<Binding>& bindings) {
    const std::size_t pool = setsUsed_++ / setsPerPool;
    if (pool == descriptorPools_.size()) {
        const std::array<vk::DescriptorPoolSize, 2> sizes = {
            {{vk::DescriptorType::eUniformBuffer, setsPerPool * mostBindings},
             {vk::DescriptorType::eCombinedImageSampler, setsPerPool * mostBindings}}};
        descriptorPools_.push_back(device_.get().createDescriptorPool(
            {.maxSets = setsPerPool, .poolSizeCount = sizes.size(), .pPoolSizes = sizes.data()}));
    }
    // A plain handle: sets go when their pool is reset.
    const vk::DescriptorSet set =
        (*device_.get())
            .allocateDescriptorSets(
                {.descriptorPool = *descriptorPools_[pool], .descriptorSetCount = 1, .pSetLayouts = &layout},
                *device_.get().getDispatcher())[0];

    std::array<vk::DescriptorBufferInfo, mostBindings> buffers;
    std::array<vk::DescriptorImageInfo, mostBindings> images;
    std::vector<vk::WriteDescriptorSet> writes;
    for (std::uint32_t index = 0; index < bindings.size(); ++index) {
        const Binding& binding = bindings[index];
        auto& write =
            writes.emplace_back(vk::WriteDescriptorSet{.dstSet = set, .dstBinding = index, .descriptorCount = 1});
        if (binding.uniforms.buffer) {
            buffers.at(index) =
                vk::DescriptorBufferInfo{binding.uniforms.buffer, binding.uniforms.offset, binding.uniforms.size};
            write.descriptorType = vk::DescriptorType::eUniformBuffer;
            write.pBufferInfo = &buffers[index];
        } else {
            images.at(index) = vk::DescriptorImageInfo{binding.sampler, binding.image->view(),
                                                       vk::ImageLayout::eShaderReadOnlyOptimal};
            write.descriptorType = vk::DescriptorType::eCombinedImageSampler;
            write.pImageInfo = &images[index];
        }
    }
    device_.get().updateDescriptorSets(writes, {});
    return set;
}

void Frame::beginDrawingOver(Image& target) {
    target.use(commands_, Use::ColourTarget);
    const vk::RenderingAttachmentInfo colour{.imageView = target.view(), .imageLayout = target.layout()};
    commands_.beginRendering({.renderArea = {.extent = target.extent()},
                              .layerCount = 1,
                              .colorAttachmentCount = 1,
                              .pColorAttachments = &colour});
    setViewport(target.extent());
}

void Frame::setViewport(vk::Extent2D extent) const {
    commands_.setViewport(
        0, vk::Viewport{
               .width = static_cast<float>(extent.width), .height = static_cast<float>(extent.height), .maxDepth = 1});
    commands_.setScissor(0, vk::Rect2D{.extent = extent});
}

void Frame::mark(const char* passName) {
    if (!marks_.empty() && marks_.size() < mostMarks) stamp(passName);
}

void Frame::stamp(const char* passName) {
    for (std::uint32_t query = 0; query < queriesPerMark; ++query) {
        commands_.writeTimestamp(vk::PipelineStageFlagBits::eBottomOfPipe, *timestamps_,
                                 static_cast<std::uint32_t>(marks_.size()) * queriesPerMark + query);
    }
    marks_.push_back(passName);
}

std::vector<PassTime> Frame::passTimes() const {
    if (marks_.empty()) return {};
    const auto count = static_cast<std::uint32_t>(marks_.size()) * queriesPerMark;
    const auto ticks = timestamps_
                           .getResults<std::uint64_t>(0, count, count * sizeof(std::uint64_t), sizeof(std::uint64_t),
                                                      vk::QueryResultFlagBits::e64 | vk::QueryResultFlagBits::eWait)
                           .second;
    // A counter may have as few as 36 bits, and so wrap between two marks.
    const std::uint32_t bits = device_.physical().getQueueFamilyProperties()[device_.queueFamily()].timestampValidBits;
    const std::uint64_t mask = bits >= 64 ? UINT64_MAX : (std::uint64_t{1} << bits) - 1;
    std::vector<PassTime> times;
    for (std::size_t index = 1; index < marks_.size(); ++index) {
        const auto elapsed =
            static_cast<std::int64_t>((ticks[index * queriesPerMark] - ticks[(index - 1) * queriesPerMark]) & mask);
        times.push_back({marks_[index], static_cast<double>(elapsed) * device_.limits().timestampPeriod * 1e-6});
    }
    return times;
}

FrameQueue::FrameQueue(const Device& device) : device_(device), frames_{Frame(device), Frame(device)} {}

FrameQueue::~FrameQueue() {
    device_.waitIdle();
}

Frame& FrameQueue::begin(bool timePasses) {
    current_ = 1 - current_;
    frames_[current_].restart(timePasses);
    return frames_[current_];
}

void FrameQueue::submit(vk::Semaphore acquired, vk::Semaphore drawn) {
    Frame& frame = frames_[current_];
    frame.commands_.end();
    const vk::PipelineStageFlags waitStage = vk::PipelineStageFlagBits::eTransfer;
    device_.queue().submit(vk::SubmitInfo{.waitSemaphoreCount = acquired ? 1U : 0U,
                                          .pWaitSemaphores = &acquired,
                                          .pWaitDstStageMask = &waitStage,
                                          .commandBufferCount = 1,
                                          .pCommandBuffers = &*frame.commands_,
                                          .signalSemaphoreCount = drawn ? 1U : 0U,
                                          .pSignalSemaphores = &drawn},
                           *frame.done_);
    frame.inFlight_ = true;
}

void FrameQueue::finish() const {
    for (const Frame& frame : frames_) frame.wait();
}

}  // namespace hw::gpu
