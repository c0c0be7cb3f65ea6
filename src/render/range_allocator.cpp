#include "render/range_allocator.hpp"

#include <algorithm>

namespace hw {

std::optional<std::size_t> RangeAllocator::take(std::size_t size) {
    const auto found = std::ranges::find_if(free_, [&](const auto& range) { return range.second >= size; });
    if (found == free_.end()) return std::nullopt;
    const auto [start, length] = *found;
    free_.erase(found);
    if (length > size) free_.emplace(start + size, length - size);
    return start;
}

void RangeAllocator::giveBack(std::size_t start, std::size_t size) {
    if (const auto after = free_.extract(start + size)) size += after.mapped();
    const auto range = free_.emplace(start, size).first;
    if (range == free_.begin()) return;
    if (const auto before = std::prev(range); before->first + before->second == start) {
        before->second += size;
        free_.erase(range);
    }
}

}  // namespace hw
