#pragma once

#include <array>
#include <atomic>
#include <cstdint>
#include <functional>
#include <list>
#include <memory>
#include <mutex>
#include <optional>
#include <unordered_map>
#include <vector>

namespace hw {

/// Names a rectangle of pixels at one level of one mosaic.
struct BlockId {
    int mosaic = -1;
    int level = 0;
    int column = 0;
    int row = 0;

    bool operator==(const BlockId&) const = default;
};

/// Keeps the blocks used last, within a budget. Safe on any thread, and split up so that threads seldom meet.
class BlockStore {
public:
    using Block = std::vector<std::uint32_t>;
    /// Gives nothing if the block cannot be had now but may be later.
    using Make = std::function<std::optional<Block>()>;

    explicit BlockStore(std::size_t budgetBytes) : budgetBytes_(budgetBytes) {}

    /// One thread makes a missing block while others that want it wait. Null if `make` gave nothing.
    std::shared_ptr<const Block> get(const BlockId& id, std::size_t bytes, const Make& make);

private:
    struct Slot {
        BlockId id;
        std::size_t bytes = 0;
        std::mutex making;
        std::atomic<bool> ready = false;
        Block block;
    };
    struct Hash {
        std::size_t operator()(const BlockId& id) const noexcept;
    };
    struct alignas(64) Shard {
        std::mutex mutex;
        std::list<std::shared_ptr<Slot>> byUse;  ///< the last used first
        std::unordered_map<BlockId, std::list<std::shared_ptr<Slot>>::iterator, Hash> index;
        std::size_t bytes = 0;
    };

    std::shared_ptr<Slot> slotFor(const BlockId& id, std::size_t bytes);

    std::size_t budgetBytes_;
    std::array<Shard, 8> shards_;
};

}  // namespace hw
