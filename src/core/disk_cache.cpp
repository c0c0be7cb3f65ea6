#include "core/disk_cache.hpp"

#include <fmt/core.h>
#include <sys/stat.h>

#include <algorithm>
#include <charconv>
#include <cstdlib>
#include <mutex>

#include "core/cache_file.hpp"
#include "core/error.hpp"

namespace hw {
namespace {

namespace fs = std::filesystem;

constexpr std::uint64_t bytesPerMegabyte = 1'000'000;
constexpr std::uint64_t defaultLimitMegabytes = 4000;

struct Held {
    fs::path path;
    std::string kind;
    std::uint64_t bytes = 0;
    std::pair<std::int64_t, std::int64_t> used;
    bool temporary = false;
};

/// Our files only: KIND.HASH.hwcache, and the same with six more characters while one is being written.
std::vector<Held> list(const fs::path& folder) {
    constexpr std::size_t hashLength = 32;
    constexpr std::string_view extension = ".hwcache";
    std::vector<Held> held;
    std::error_code error;
    for (fs::directory_iterator it(folder, error), end; !error && it != end; it.increment(error)) {
        const std::string name = it->path().filename().string();
        const std::size_t dot = name.find('.');
        if (dot == std::string::npos) continue;
        const std::size_t hashEnd = dot + 1 + hashLength;
        if (name.find_first_not_of("0123456789abcdef", dot + 1) != hashEnd) continue;
        const std::string_view tail = std::string_view(name).substr(hashEnd);
        const bool temporary = tail.size() == extension.size() + 7 && tail.starts_with(".hwcache.");
        struct stat status {};
        if ((tail != extension && !temporary) || lstat(it->path().c_str(), &status) != 0) continue;
        if (!S_ISREG(status.st_mode)) continue;
        held.push_back({it->path(),
                        name.substr(0, dot),
                        static_cast<std::uint64_t>(status.st_size),
                        {status.st_mtim.tv_sec, status.st_mtim.tv_nsec},
                        temporary});
    }
    return held;
}

bool removeFile(const fs::path& path) {
    std::error_code ignored;
    return fs::remove(path, ignored);
}

std::string_view environment(const char* name) {
    const char* value = std::getenv(name);
    return value != nullptr ? value : "";
}

std::uint64_t usersLimitBytes() {
    const std::string_view text = environment("HIGHWATER_CACHE_MB");
    if (text.empty()) return defaultLimitMegabytes * bytesPerMegabyte;
    std::uint32_t megabytes = 0;
    const auto result = std::from_chars(text.data(), text.data() + text.size(), megabytes);
    if (result.ec != std::errc() || result.ptr != text.data() + text.size()) {
        throw InputError(fmt::format(
            "HIGHWATER_CACHE_MB is \"{}\". Set it to a whole number of megabytes, such as 4000, or 0 for no cache.",
            text));
    }
    return megabytes * bytesPerMegabyte;
}

}  // namespace

/// How much more may be written before the folder is listed again. Listing it for every entry would be quadratic.
struct DiskCache::Ledger {
    std::mutex mutex;
    std::uint64_t allowanceBytes = 0;
};

DiskCache::DiskCache(fs::path folder, std::uint64_t limitBytes)
    : ledger_(std::make_shared<Ledger>()), folder_(std::move(folder)), limitBytes_(limitBytes) {}

DiskCache DiskCache::ofUser() {
    fs::path base = environment("XDG_CACHE_HOME");
    if (!base.is_absolute()) base = fs::path(environment("HOME")) / ".cache";
    if (!base.is_absolute()) return {};
    return {base / "highwater", usersLimitBytes()};
}

std::optional<CacheEntry> DiskCache::load(const CacheKey& key) const {
    if (limitBytes_ == 0) return std::nullopt;
    return readCacheFile(folder_ / key.name());
}

void DiskCache::store(const CacheKey& key, const CacheParts& parts) const {
    const std::uint64_t bytes = cacheFileBytes(parts);
    if (bytes > limitBytes_) return;
    std::error_code error;
    fs::create_directories(folder_, error);
    if (error) return;
    makeRoom(bytes);
    writeCacheFile(folder_ / key.name(), parts);
}

void DiskCache::makeRoom(std::uint64_t bytes) const {
    const std::lock_guard lock(ledger_->mutex);
    if (bytes <= ledger_->allowanceBytes) {
        ledger_->allowanceBytes -= bytes;
        return;
    }
    std::vector<Held> held = list(folder_);
    std::erase_if(held,
                  [](const Held& file) { return file.temporary && isAbandoned(file.path) && removeFile(file.path); });
    std::ranges::sort(held, {}, &Held::used);
    std::uint64_t total = bytes;
    for (const Held& file : held) total += file.bytes;
    // The allowance is also how far each other process can take the folder past its limit unseen.
    const std::uint64_t allowance = limitBytes_ / 64;
    for (const Held& file : held) {
        if (total + allowance <= limitBytes_) break;
        if (file.temporary) continue;
        removeFile(file.path);
        total -= file.bytes;
    }
    ledger_->allowanceBytes = std::min(allowance, limitBytes_ - std::min(total, limitBytes_));
}

std::map<std::string, DiskCache::Usage> DiskCache::usage() const {
    std::map<std::string, Usage> kinds;
    for (const Held& file : list(folder_)) {
        if (file.temporary) continue;
        ++kinds[file.kind].entries;
        kinds[file.kind].bytes += file.bytes;
    }
    return kinds;
}

DiskCache::Usage DiskCache::clear() const {
    Usage removed;
    for (const Held& file : list(folder_)) {
        if ((file.temporary && !isAbandoned(file.path)) || !removeFile(file.path)) continue;
        removed.entries += file.temporary ? 0 : 1;
        removed.bytes += file.bytes;
    }
    return removed;
}

}  // namespace hw
