#pragma once

#include "core/disk_cache.hpp"

namespace hw {

// One entry of the DiskCache, as 64-bit words: a mark, the checksum of the entry's name and all that follows, the
// number of parts, and their sizes. Then come the parts. The head and each part are padded to 64 bytes.

using CacheParts = std::vector<std::span<const std::byte>>;

std::uint64_t cacheFileBytes(const CacheParts& parts);

/// Writes under a temporary name that starts with `path`, then renames. Leaves nothing behind if it fails.
bool writeCacheFile(const std::filesystem::path& path, const CacheParts& parts);

/// Checks the whole file and marks it as just used. Its pages become resident only as the caller reads them.
std::optional<CacheEntry> readCacheFile(const std::filesystem::path& path);

/// Whether a temporary file's writer has gone.
bool isAbandoned(const std::filesystem::path& temporary);

}  // namespace hw
