#include "ground/block_store.hpp"

namespace hw {

std::size_t BlockStore::Hash::operator()(const BlockId& id) const noexcept {
    // Odd factors, so that the blocks of any area spread evenly over the shards.
    const auto wide = [](int number) { return static_cast<std::size_t>(number); };
    return wide(id.column) + wide(id.row) * 1'000'003 + wide(id.level) * 7'777'777 + wide(id.mosaic) * 104'729;
}

std::shared_ptr<BlockStore::Slot> BlockStore::slotFor(const BlockId& id, std::size_t bytes) {
    constexpr std::size_t overheadBytes = 256;
    Shard& shard = shards_[Hash()(id) % shards_.size()];
    const std::lock_guard lock(shard.mutex);
    if (const auto found = shard.index.find(id); found != shard.index.end()) {
        shard.byUse.splice(shard.byUse.begin(), shard.byUse, found->second);
        return shard.byUse.front();
    }
    auto slot = std::make_shared<Slot>();
    slot->id = id;
    slot->bytes = bytes + overheadBytes;
    shard.bytes += slot->bytes;
    while (shard.bytes > budgetBytes_ / shards_.size() && !shard.byUse.empty()) {
        shard.bytes -= shard.byUse.back()->bytes;
        shard.index.erase(shard.byUse.back()->id);
        shard.byUse.pop_back();
    }
    shard.byUse.push_front(slot);
    shard.index[id] = shard.byUse.begin();
    return slot;
}

std::shared_ptr<const BlockStore::Block> BlockStore::get(const BlockId& id, std::size_t bytes, const Make& make) {
    const std::shared_ptr<Slot> slot = slotFor(id, bytes);
    if (!slot->ready) {
        const std::lock_guard lock(slot->making);
        if (!slot->ready) {
            std::optional<Block> block = make();
            if (!block) return nullptr;
            slot->block = std::move(*block);
            slot->ready = true;
        }
    }
    return {slot, &slot->block};
}

}  // namespace hw
