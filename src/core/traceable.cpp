#include "core/traceable.hpp"

#include <fmt/core.h>
#include <sys/stat.h>

namespace hw {
namespace {

std::string stampOf(const struct stat& status) {
    return fmt::format("{} {} {}.{}", status.st_size, status.st_ino, status.st_mtim.tv_sec, status.st_mtim.tv_nsec);
}

}  // namespace

std::string stampOf(const std::filesystem::path& file) {
    struct stat status {};
    return stat(file.c_str(), &status) == 0 ? stampOf(status) : std::string();
}

void addFileStamps(CacheKey& key, std::span<const std::filesystem::path> files) {
    // Some file systems give every file the same times, so the first few are also known by their content.
    int toRead = 16;
    for (const std::filesystem::path& file : files) {
        struct stat status {};
        if (stat(file.c_str(), &status) != 0) {
            key.add("absent");
            continue;
        }
        key.add(fmt::format("{} {}.{}", stampOf(status), status.st_ctim.tv_sec, status.st_ctim.tv_nsec));
        if (toRead-- > 0) key.addFile(file);
    }
}

}  // namespace hw
