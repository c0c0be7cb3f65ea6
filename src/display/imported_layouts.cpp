#include "display/imported_layouts.hpp"

#include <fmt/core.h>

#include "core/text.hpp"
#include "display/layout_check.hpp"

namespace hw {

std::string Namer::name(const std::optional<std::string>& label, const std::string& otherwise) {
    constexpr std::size_t roomForNumbers = 20;
    std::string stem = safeName(label.value_or("").substr(0, Layout::longestName - roomForNumbers));
    if (stem.empty()) stem = otherwise;
    int& uses = uses_[lowercase(stem)];
    if (++uses == 1) return stem;
    for (;; ++uses) {
        std::string numbered = fmt::format("{}-{}", stem, uses);
        if (uses_.emplace(lowercase(numbered), 1).second) return numbered;
    }
}

}  // namespace hw
