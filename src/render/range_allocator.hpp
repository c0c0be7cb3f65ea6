#pragma once

#include <cstddef>
#include <map>
#include <optional>

namespace hw {

/// Hands out ranges of a fixed span, lowest first, and joins them again as they come back.
class RangeAllocator {
public:
    explicit RangeAllocator(std::size_t size) : free_{{0, size}} {}

    /// The start of the range, or nothing if no free one is that long.
    std::optional<std::size_t> take(std::size_t size);
    void giveBack(std::size_t start, std::size_t size);

private:
    std::map<std::size_t, std::size_t> free_;  ///< from start to size
};

}  // namespace hw
