#include "formats/library_handle.hpp"

#include <map>

namespace hw {
namespace {

/// It is the process's, as the library's own list of open files is, and has the same lock.
std::multimap<std::filesystem::path, const LibraryHandle*>& handles() {
    static std::multimap<std::filesystem::path, const LibraryHandle*> all;
    return all;
}

}  // namespace

LibraryHandle::LibraryHandle(const std::filesystem::path& path, std::function<std::int64_t()> open,
                             std::function<void(std::int64_t)> close)
    : open_(std::move(open)), close_(std::move(close)) {
    std::error_code error;
    path_ = std::filesystem::canonical(path, error);
    written_ = std::filesystem::last_write_time(path, error);
    const NetcdfLock lock;
    for (auto [other, end] = handles().equal_range(path_); other != end; ++other) {
        if (other->second->written_ != written_) other->second->close();
    }
    id_ = open_();
    handles().emplace(path_, this);
}

LibraryHandle::~LibraryHandle() {
    const NetcdfLock lock;
    close();
    auto own = handles().lower_bound(path_);
    while (own->second != this) ++own;
    handles().erase(own);
}

std::int64_t LibraryHandle::id() const {
    if (!id_) id_ = open_();
    return *id_;
}

void LibraryHandle::close() const {
    if (id_) close_(*id_);
    id_.reset();
}

}  // namespace hw
