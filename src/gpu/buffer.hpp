#pragma once

#include <cstddef>
#include <span>

#include "gpu/device.hpp"

namespace hw::gpu {

enum class Residence : std::uint8_t {
    Device,    ///< filled by copies
    Upload,    ///< mapped, for the host to write
    Readback,  ///< mapped, for the host to read
};

class Buffer {
public:
    Buffer(const Device& device, std::size_t size, vk::BufferUsageFlags usage, Residence residence);

    vk::Buffer get() const { return *buffer_; }
    std::size_t size() const { return size_; }
    /// Empty for Residence::Device. The memory is coherent.
    std::span<std::byte> mapped() const { return mapped_; }

private:
    vk::raii::DeviceMemory memory_ = nullptr;
    vk::raii::Buffer buffer_;
    std::size_t size_;
    std::span<std::byte> mapped_;
};

}  // namespace hw::gpu
