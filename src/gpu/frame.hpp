#pragma once

#include <memory>

#include "gpu/buffer.hpp"
#include "gpu/image.hpp"
#include "gpu/pass_time.hpp"

namespace hw::gpu {

/// Bytes in a buffer that the GPU can read as a copy's source, uniforms, vertices, indices or indirect draws.
struct Staged {
    vk::Buffer buffer;
    vk::DeviceSize offset = 0;
    vk::DeviceSize size = 0;
};

/// What one binding of a descriptor set holds: `uniforms` if it has a buffer, else the image.
struct Binding {
    Staged uniforms;
    const Image* image = nullptr;
    vk::Sampler sampler;
};

/// One frame's commands, and all that must live until the GPU has run them.
class Frame {
public:
    explicit Frame(const Device& device);

    const vk::raii::CommandBuffer& commands() const { return commands_; }

    /// Copies bytes to where this frame's commands can read them.
    Staged stage(std::span<const std::byte> bytes);
    template <class T>
    Staged stageArray(const std::vector<T>& items) {
        return stage(std::as_bytes(std::span(items)));
    }
    /// Records a copy of tightly packed texels into part of an image, which must be in Use::CopyTo. A volume is filled
    /// to its whole depth.
    void upload(Image& image, std::span<const std::byte> texels, glm::ivec2 size, glm::ivec2 corner = {},
                std::uint32_t layer = 0, std::uint32_t mipLevel = 0);
    /// Records a copy of the whole image. The result can be read once FrameQueue::finish() has returned.
    std::shared_ptr<Buffer> readBack(Image& image, std::size_t bytesPerTexel);

    /// A set for this frame only, whose bindings are numbered from zero. Images must be in Use::Sample when drawn with.
    vk::DescriptorSet describe(vk::DescriptorSetLayout layout, const std::vector<Binding>& bindings);
    /// Holds `object` until this frame, and so all before it, have finished.
    void keep(std::shared_ptr<const void> object) { kept_.push_back(std::move(object)); }

    /// Starts rendering into one colour image, keeping what it holds, with the viewport and scissor set to all of it.
    void beginDrawingOver(Image& target);
    void setViewport(vk::Extent2D extent) const;

    /// Ends a timed pass, which began at the last mark or at the frame's start. It does nothing unless timing is on.
    void mark(const char* passName);

private:
    friend class FrameQueue;
    void wait() const;
    void restart(bool timed);
    void stamp(const char* passName);
    std::vector<PassTime> passTimes() const;

    const Device& device_;
    vk::raii::CommandPool pool_;
    vk::raii::CommandBuffer commands_;
    vk::raii::Fence done_;
    vk::raii::QueryPool timestamps_;
    std::vector<const char*> marks_;
    std::vector<Buffer> staging_;
    std::size_t stagingUsed_ = 0;  ///< of the last buffer
    std::vector<vk::raii::DescriptorPool> descriptorPools_;
    std::size_t setsUsed_ = 0;
    std::vector<std::shared_ptr<const void>> kept_;
    bool inFlight_ = false;
};

/// Keeps two frames in flight: one is recorded while the GPU runs the other.
class FrameQueue {
public:
    explicit FrameQueue(const Device& device);
    ~FrameQueue();

    /// Waits until the frame before last has finished, and starts recording.
    Frame& begin(bool timePasses = false);
    /// For a window, the frame's transfers wait for `acquired`, and it signals `drawn`.
    void submit(vk::Semaphore acquired = {}, vk::Semaphore drawn = {});
    /// Waits for everything submitted.
    void finish() const;
    /// The GPU's times for the last frame's passes. Call finish() first.
    std::vector<PassTime> passTimes() const { return frames_[current_].passTimes(); }

private:
    const Device& device_;
    std::array<Frame, 2> frames_;
    std::size_t current_ = 0;
};

}  // namespace hw::gpu
