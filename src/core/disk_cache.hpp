#pragma once

#include <cstddef>
#include <cstdint>
#include <filesystem>
#include <map>
#include <memory>
#include <optional>
#include <span>
#include <string>
#include <string_view>
#include <vector>

namespace hw {

/// Names a cache entry by everything that went into it.
class CacheKey {
public:
    /// `kind` is a word and the version of the entry's layout, such as "buildings-1".
    explicit CacheKey(std::string kind);

    CacheKey& add(std::string_view text);
    CacheKey& add(double number);
    /// Adds what identifies the file's content, without reading the whole of a large file.
    CacheKey& addFile(const std::filesystem::path& file);

    /// The entry's file name.
    std::string name() const;

private:
    std::string kind_;
    std::string inputs_;
};

/// The parts of an entry, mapped read-only and each aligned to 64 bytes. They live as long as `owner`.
struct CacheEntry {
    std::vector<std::span<const std::byte>> parts;
    std::shared_ptr<const void> owner;

    template <class T>
    std::span<const T> part(std::size_t index) const {
        return {reinterpret_cast<const T*>(parts.at(index).data()), parts.at(index).size() / sizeof(T)};
    }
};

/// Keeps what is slow to make, dropping what was used longest ago to stay within its limit.
/// Loading and storing never throw: a damaged entry is a miss, and a failed write is dropped.
/// Copies share one cache. Any number of threads and processes may share one folder.
class DiskCache {
public:
    struct Usage {
        std::uint64_t entries = 0;
        std::uint64_t bytes = 0;
    };

    /// A cache that holds nothing.
    DiskCache() = default;
    DiskCache(std::filesystem::path folder, std::uint64_t limitBytes);
    /// The user's cache, under $XDG_CACHE_HOME/highwater, of at most $HIGHWATER_CACHE_MB megabytes.
    /// Throws InputError if that is not a number.
    static DiskCache ofUser();

    std::optional<CacheEntry> load(const CacheKey& key) const;
    void store(const CacheKey& key, const std::vector<std::span<const std::byte>>& parts) const;

    /// What is held, by kind of entry.
    std::map<std::string, Usage> usage() const;
    /// Removes every entry and nothing else, and says what went. Entries that are loaded stay valid.
    Usage clear() const;

    const std::filesystem::path& folder() const { return folder_; }
    std::uint64_t limitBytes() const { return limitBytes_; }

private:
    struct Ledger;
    void makeRoom(std::uint64_t bytes) const;

    std::shared_ptr<Ledger> ledger_;
    std::filesystem::path folder_;
    std::uint64_t limitBytes_ = 0;
};

}  // namespace hw
