#pragma once

#include <sys/mman.h>

#include <algorithm>
#include <cstdint>

namespace hw {

/// Makes room for `more` items, in huge pages if the system has them: filling tens of megabytes is otherwise mostly
/// page faults. Be generous, as pages that are never touched cost nothing.
template <class Container>
void reserveLarge(Container& items, std::size_t more) {
    if (items.size() + more <= items.capacity()) return;
    items.reserve(std::max(items.size() + more, items.size() * 2));
    constexpr std::size_t hugePage = 2 << 20;
    char* const first = reinterpret_cast<char*>(items.data());
    const std::size_t bytes = items.capacity() * sizeof(items[0]);
    const std::size_t skipped = -reinterpret_cast<std::uintptr_t>(first) % hugePage;
    if (bytes >= 2 * hugePage) madvise(first + skipped, (bytes - skipped) / hugePage * hugePage, MADV_HUGEPAGE);
}

}  // namespace hw
