#include "gpu/buffer.hpp"

namespace hw::gpu {

Buffer::Buffer(const Device& device, std::size_t size, vk::BufferUsageFlags usage, Residence residence)
    : buffer_(device.get().createBuffer({.size = size, .usage = usage})), size_(size) {
    using Property = vk::MemoryPropertyFlagBits;
    const vk::MemoryRequirements needs = buffer_.getMemoryRequirements();
    if (residence == Residence::Device) {
        memory_ = device.allocate(needs, {}, Property::eDeviceLocal);
    } else {
        memory_ = device.allocate(needs, Property::eHostVisible | Property::eHostCoherent,
                                  residence == Residence::Readback ? Property::eHostCached : vk::MemoryPropertyFlags());
        mapped_ = {static_cast<std::byte*>(memory_.mapMemory(0, VK_WHOLE_SIZE)), size};
    }
    buffer_.bindMemory(*memory_, 0);
}

}  // namespace hw::gpu
