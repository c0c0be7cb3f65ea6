#include <fmt/core.h>
#include <sys/stat.h>
#include <xxhash.h>

#include <algorithm>
#include <cctype>
#include <fstream>

#include "core/disk_cache.hpp"

namespace hw {
namespace {

constexpr std::size_t largestHashedWhole = std::size_t{1} << 20;
constexpr std::size_t sampleBytes = std::size_t{16} << 10;

std::string digest(std::string_view bytes) {
    const XXH128_hash_t hash = XXH3_128bits(bytes.data(), bytes.size());
    return fmt::format("{:016x}{:016x}", hash.high64, hash.low64);
}

std::string readAt(std::ifstream& in, std::size_t offset, std::size_t count) {
    std::string bytes(count, '\0');
    in.seekg(static_cast<std::streamoff>(offset)).read(bytes.data(), static_cast<std::streamsize>(count));
    return bytes;
}

std::string identify(const std::filesystem::path& file) {
    struct stat status {};
    if (stat(file.c_str(), &status) != 0 || !S_ISREG(status.st_mode)) return "no file " + file.string();
    const auto size = static_cast<std::size_t>(status.st_size);
    std::ifstream in(file, std::ios::binary);
    if (size <= largestHashedWhole) return digest(readAt(in, 0, size));
    // The change time shows an edit even when the modification time has been put back.
    std::string facts = fmt::format("{} {} {}.{} {}.{}", size, status.st_ino, status.st_mtim.tv_sec,
                                    status.st_mtim.tv_nsec, status.st_ctim.tv_sec, status.st_ctim.tv_nsec);
    for (const std::size_t offset : {std::size_t{0}, size / 2, size - sampleBytes}) {
        facts += readAt(in, offset, sampleBytes);
    }
    return digest(facts);
}

}  // namespace

CacheKey::CacheKey(std::string kind) : kind_(std::move(kind)) {
    std::ranges::replace_if(
        kind_, [](unsigned char c) { return std::isalnum(c) == 0; }, '-');
}

CacheKey& CacheKey::add(std::string_view text) {
    inputs_ += fmt::format("t{}:{}", text.size(), text);
    return *this;
}

CacheKey& CacheKey::add(double number) {
    inputs_ += fmt::format("n{};", number);
    return *this;
}

CacheKey& CacheKey::addFile(const std::filesystem::path& file) {
    std::error_code error;
    if (!std::filesystem::is_directory(file, error)) return add(identify(file));
    // Some formats are folders.
    std::vector<std::filesystem::path> members;
    for (std::filesystem::directory_iterator it(file, error), end; !error && it != end; it.increment(error)) {
        members.push_back(it->path());
    }
    std::ranges::sort(members);
    for (const auto& member : members) add(member.filename().string()).add(identify(member));
    return *this;
}

std::string CacheKey::name() const {
    return fmt::format("{}.{}.hwcache", kind_, digest(inputs_));
}

}  // namespace hw
