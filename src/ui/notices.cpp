#include "ui/notices.hpp"

#include <algorithm>

#include "core/text.hpp"

namespace hw {
namespace {

constexpr std::size_t mostShown = 3;
constexpr std::size_t mostKept = 100;

bool hasBeenRead(const Notice& notice) {
    constexpr double lettersPerSecond = 20;
    const double reading = static_cast<double>(notice.text.size()) / lettersPerSecond;
    return notice.kind != Notice::Kind::Error && notice.seconds > reading + (notice.kind == Notice::Kind::News ? 2 : 8);
}

}  // namespace

void Notices::add(Notice::Kind kind, const std::string& text) {
    const std::string safe = printable(text);
    const std::lock_guard lock(mutex_);
    if (kind == Notice::Kind::News) {
        std::erase_if(notices_, [](const Notice& old) { return old.kind == Notice::Kind::News && old.seconds > 0; });
    }
    if (std::ranges::count(notices_, safe, &Notice::text) > 0) return;
    // The newest error comes first, and the other kinds in the order given.
    const auto after = std::ranges::find_if(notices_, [&](const Notice& old) { return old.kind < kind; });
    notices_.insert(kind == Notice::Kind::Error ? notices_.begin() : after, {kind, safe});
    notices_.resize(std::min(notices_.size(), mostKept));
}

std::vector<Notice> Notices::shown() const {
    const std::lock_guard lock(mutex_);
    return {notices_.begin(), notices_.begin() + static_cast<std::ptrdiff_t>(std::min(notices_.size(), mostShown))};
}

void Notices::advance(double seconds) {
    const std::lock_guard lock(mutex_);
    for (std::size_t i = 0; i < std::min(notices_.size(), mostShown); ++i) notices_[i].seconds += seconds;
    std::erase_if(notices_, hasBeenRead);
}

void Notices::dismiss(const std::string& text) {
    const std::lock_guard lock(mutex_);
    std::erase_if(notices_, [&](const Notice& notice) { return notice.text == text; });
}

bool Notices::dismissAll() {
    const std::lock_guard lock(mutex_);
    return std::erase_if(notices_, [](const Notice&) { return true; }) > 0;
}

}  // namespace hw
