#include "render/mesh_store.hpp"

#include <algorithm>

#include "render/range_allocator.hpp"

namespace hw {
namespace {

constexpr std::size_t blockBytes = std::size_t{32} << 20;

std::size_t roundUp(std::size_t size, std::size_t unit) {
    return (size + unit - 1) / unit * unit;
}

}  // namespace

struct MeshStore::Block {
    Block(const gpu::Device& device, std::size_t size)
        : buffer(device, size,
                 vk::BufferUsageFlagBits::eTransferDst | vk::BufferUsageFlagBits::eVertexBuffer |
                     vk::BufferUsageFlagBits::eIndexBuffer,
                 gpu::Residence::Device),
          ranges(size) {}

    gpu::Buffer buffer;
    RangeAllocator ranges;
};

/// A block lives as long as any of its ranges.
struct MeshStore::Range {
    Range(std::shared_ptr<Block> within, std::size_t first, std::size_t length)
        : block(std::move(within)), start(first), size(length) {}
    Range(const Range&) = delete;
    Range& operator=(const Range&) = delete;
    ~Range() { block->ranges.giveBack(start, size); }

    std::shared_ptr<Block> block;
    std::size_t start;
    std::size_t size;
};

MeshStore::MeshStore(const gpu::Device& device, std::size_t budgetBytes) : device_(device), budgetBytes_(budgetBytes) {}

MeshStore::Entries::iterator MeshStore::drop(gpu::Frame& frame, Entries::iterator entry) {
    bytes_ -= entry->second.range->size;
    // The frame before this may still be drawing from it.
    frame.keep(std::move(entry->second.range));
    return entries_.erase(entry);
}

void MeshStore::beginUploads(gpu::Frame& frame) {
    for (auto entry = entries_.begin(); entry != entries_.end();) {
        const bool crowdedOut = bytes_ > budgetBytes_ && entry->second.usedInFrame < frame_;
        entry = crowdedOut || entry->second.owner.expired() ? drop(frame, entry) : std::next(entry);
    }
    ++frame_;
    uploaded_ = false;
}

std::shared_ptr<MeshStore::Range> MeshStore::allocate(std::size_t bytes) {
    std::erase_if(blocks_, [](const auto& block) { return block.expired(); });
    for (const auto& weak : blocks_) {
        auto block = weak.lock();
        if (const auto start = block->ranges.take(bytes))
            return std::make_shared<Range>(std::move(block), *start, bytes);
    }
    auto block = std::make_shared<Block>(device_, std::max(bytes, std::min(blockBytes, budgetBytes_ / 2)));
    blocks_.push_back(block);
    block->ranges.take(bytes);
    return std::make_shared<Range>(std::move(block), 0, bytes);
}

StoredMesh MeshStore::get(gpu::Frame& frame, const std::shared_ptr<const void>& owner,
                          std::span<const std::byte> vertices, std::size_t stride,
                          std::span<const std::uint32_t> indices) {
    if (indices.empty()) return {};
    auto found = entries_.find(owner.get());
    if (found != entries_.end() && found->second.owner.expired()) {
        drop(frame, found);
        found = entries_.end();
    }
    if (found == entries_.end()) {
        // Vertices are counted from the buffer's start, so they must begin at a multiple of their size.
        auto range = allocate(roundUp(stride + vertices.size() + indices.size_bytes(), 256));
        const vk::Buffer buffer = range->block->buffer.get();
        const std::size_t vertexStart = roundUp(range->start, stride);
        const std::size_t indexStart = vertexStart + vertices.size();
        for (const auto& [bytes, start] :
             {std::pair(vertices, vertexStart), std::pair(std::as_bytes(indices), indexStart)}) {
            const gpu::Staged staged = frame.stage(bytes);
            frame.commands().copyBuffer(staged.buffer, buffer, vk::BufferCopy{staged.offset, start, staged.size});
        }
        uploaded_ = true;
        bytes_ += range->size;
        const StoredMesh mesh{buffer, static_cast<std::int32_t>(vertexStart / stride),
                              static_cast<std::uint32_t>(indexStart / sizeof(std::uint32_t)),
                              static_cast<std::uint32_t>(indices.size())};
        found = entries_.emplace(owner.get(), Entry{owner, std::move(range), mesh}).first;
    }
    found->second.usedInFrame = frame_;
    return found->second.mesh;
}

void MeshStore::endUploads(gpu::Frame& frame) {
    if (!std::exchange(uploaded_, false)) return;
    frame.commands().pipelineBarrier(
        vk::PipelineStageFlagBits::eTransfer, vk::PipelineStageFlagBits::eVertexInput, {},
        vk::MemoryBarrier{.srcAccessMask = vk::AccessFlagBits::eTransferWrite,
                          .dstAccessMask = vk::AccessFlagBits::eVertexAttributeRead | vk::AccessFlagBits::eIndexRead},
        {}, {});
}

gpu::VertexStream Placement::stream(bool turning) {
    gpu::VertexStream stream{sizeof(Placement), {{vk::Format::eR32G32B32Sfloat, 0}}, vk::VertexInputRate::eInstance};
    if (turning) stream.attributes.push_back({vk::Format::eR32G32B32Sfloat, offsetof(Placement, turn)});
    return stream;
}

void DrawList::add(const StoredMesh& mesh, std::uint32_t firstIndex, std::uint32_t endIndex,
                   const Placement& placement) {
    if (firstIndex == endIndex) return;
    auto batch = std::ranges::find_if(batches_, [&](const auto& other) { return other.first == mesh.buffer; });
    if (batch == batches_.end()) batch = batches_.insert(batch, {mesh.buffer, {}});
    batch->second.push_back({endIndex - firstIndex, 1, mesh.firstIndex + firstIndex, mesh.firstVertex,
                             static_cast<std::uint32_t>(placements_.size())});
    placements_.push_back(placement);
    triangles_ += (endIndex - firstIndex) / 3;
}

void DrawList::record(gpu::Frame& frame) const {
    if (empty()) return;
    const auto& commands = frame.commands();
    const gpu::Staged placements = frame.stageArray(placements_);
    for (const auto& [buffer, draws] : batches_) {
        const gpu::Staged indirect = frame.stageArray(draws);
        commands.bindVertexBuffers(0, {buffer, placements.buffer}, {0, placements.offset});
        commands.bindIndexBuffer(buffer, 0, vk::IndexType::eUint32);
        commands.drawIndexedIndirect(indirect.buffer, indirect.offset, static_cast<std::uint32_t>(draws.size()),
                                     sizeof(draws[0]));
    }
}

}  // namespace hw
