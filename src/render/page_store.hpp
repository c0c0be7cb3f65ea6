#pragma once

#include <optional>
#include <unordered_map>

#include "gpu/frame.hpp"
#include "tiles/tile_store.hpp"

namespace hw {

/// Pages of the ground's quadtree as layers of array images, and a table from which a shader finds the page at any
/// point (shaders/include/pages.glsl). So water is cut against the same heights whatever tile it belongs to, and no
/// draw needs an image of its own.
class PageStore {
public:
    struct Page {
        TileKey key;
        std::shared_ptr<const void> owner;
        std::array<std::span<const std::byte>, 2> texels;  ///< for each image
    };

    /// A GPU commits all of an image's memory at once, so the images start small and grow to `capacity` layers.
    PageStore(const gpu::Device& device, const std::vector<vk::Format>& formats, std::uint32_t capacity);

    /// Uploads the pages that are new, and has the table show these and no others.
    void show(gpu::Frame& frame, const std::vector<Page>& pages);

    const gpu::Image& table() const { return table_; }
    const gpu::Image& image(std::size_t index) const { return images_.at(index); }

private:
    struct Slot {
        std::weak_ptr<const void> owner;
        const void* address = nullptr;
        std::uint64_t usedInFrame = 0;
    };

    /// Returns the slots of the pages that are held, which are none if the images had to grow.
    std::unordered_map<const void*, std::size_t> makeRoomFor(gpu::Frame& frame, const std::vector<Page>& pages);
    std::optional<std::size_t> freeSlot();
    void writeTable(gpu::Frame& frame, std::vector<glm::ivec4> entries);

    const gpu::Device& device_;
    std::size_t capacity_;
    std::vector<gpu::Image> images_;
    gpu::Image table_;
    std::vector<Slot> slots_;
    std::vector<glm::ivec4> shown_;  ///< x, y, level and slot
    std::uint64_t frame_ = 0;
};

}  // namespace hw
