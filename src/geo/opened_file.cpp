#include "geo/opened_file.hpp"

#include <fstream>

#include "core/error.hpp"
#include "core/traceable.hpp"

namespace hw {
namespace {

std::size_t digestOfStart(const std::filesystem::path& path) {
    std::error_code error;
    if (!std::filesystem::is_regular_file(path, error)) return 0;
    std::string start(std::size_t{16} << 10, '\0');
    std::ifstream(path, std::ios::binary).read(start.data(), std::ssize(start));
    return std::hash<std::string>()(start);
}

std::uintmax_t sizeOf(const std::filesystem::path& path) {
    std::error_code error;
    return std::filesystem::file_size(path, error);
}

}  // namespace

OpenedFile::OpenedFile(const std::filesystem::path& path)
    : path_(path), stamp_(stampOf(path)), size_(sizeOf(path)), startDigest_(digestOfStart(path)) {}

void OpenedFile::requireSame() const {
    const std::string now = stampOf(path_);
    if (now.empty() || now == stamp_) return;
    const bool onlyCut = sizeOf(path_) < size_ && digestOfStart(path_) == startDigest_;
    if (!onlyCut) throw InputError(path_, "it has changed since it was opened. Open the scene again.");
}

}  // namespace hw
