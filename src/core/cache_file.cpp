#include "core/cache_file.hpp"

#include <fcntl.h>
#include <sys/file.h>
#include <sys/mman.h>
#include <sys/resource.h>
#include <sys/stat.h>
#include <unistd.h>
#include <xxhash.h>

#include <algorithm>
#include <array>
#include <cerrno>
#include <ctime>

namespace hw {
namespace {

constexpr std::uint64_t mark = 0x3145484341435748;  // "HWCACHE1"
constexpr std::size_t alignment = 64;
constexpr std::size_t wordBytes = sizeof(std::uint64_t);
constexpr std::size_t uncheckedBytes = 2 * wordBytes;
constexpr std::size_t fixedWords = 3;

std::size_t padded(std::size_t bytes) {
    return (bytes + alignment - 1) / alignment * alignment;
}

class Descriptor {
public:
    explicit Descriptor(int number) : number_(number) {}
    ~Descriptor() {
        if (number_ >= 0) close(number_);
    }
    Descriptor(const Descriptor&) = delete;
    Descriptor& operator=(const Descriptor&) = delete;

    int get() const { return number_; }

private:
    int number_;
};

class Checksum {
public:
    explicit Checksum(const std::filesystem::path& path) : state_(XXH3_createState(), XXH3_freeState) {
        if (!state_) throw std::bad_alloc();
        XXH3_64bits_reset(state_.get());
        const std::string name = path.filename().string();
        add(std::as_bytes(std::span(name)));
    }
    void add(std::span<const std::byte> bytes) { XXH3_64bits_update(state_.get(), bytes.data(), bytes.size()); }
    std::uint64_t value() const { return XXH3_64bits_digest(state_.get()); }

private:
    std::unique_ptr<XXH3_state_t, decltype(&XXH3_freeState)> state_;
};

bool writeAll(int file, std::span<const std::byte> bytes) {
    while (!bytes.empty()) {
        const ssize_t count = write(file, bytes.data(), bytes.size());
        if (count < 0 && errno == EINTR) continue;
        if (count <= 0) return false;
        bytes = bytes.subspan(static_cast<std::size_t>(count));
    }
    return true;
}

/// With the fine clock, as the kernel's own stamps are too coarse to order entries used in quick succession.
void markUsed(int file) {
    std::array<timespec, 2> times{};
    clock_gettime(CLOCK_REALTIME, times.data());
    times[1] = times[0];
    futimens(file, times.data());
}

/// Reads through a small buffer, not the mapping: nothing stays resident, and a bad sector is an error, not a signal.
bool checksumMatches(int file, std::size_t size, const std::filesystem::path& path) {
    std::array<std::uint64_t, 2> head{};
    if (pread(file, head.data(), uncheckedBytes, 0) != uncheckedBytes || head[0] != mark) return false;
    Checksum checksum(path);
    std::vector<std::byte> buffer(std::min(size, std::size_t{128} << 10));
    for (std::size_t offset = uncheckedBytes; offset < size;) {
        const ssize_t count = pread(file, buffer.data(), buffer.size(), static_cast<off_t>(offset));
        if (count <= 0) return false;
        checksum.add(std::span(buffer).first(static_cast<std::size_t>(count)));
        offset += static_cast<std::size_t>(count);
    }
    return checksum.value() == head[1];
}

}  // namespace

std::uint64_t cacheFileBytes(const CacheParts& parts) {
    std::uint64_t bytes = padded((fixedWords + parts.size()) * wordBytes);
    for (const auto& part : parts) bytes += padded(part.size());
    return bytes;
}

bool writeCacheFile(const std::filesystem::path& path, const CacheParts& parts) {
    rlimit limit{};  // writing past `ulimit -f` would end the process
    if (getrlimit(RLIMIT_FSIZE, &limit) == 0 && cacheFileBytes(parts) > limit.rlim_cur) return false;

    std::vector<std::uint64_t> head = {mark, 0, parts.size()};
    for (const auto& part : parts) head.push_back(part.size());
    head.resize(padded(head.size() * wordBytes) / wordBytes);
    const std::array<std::byte, alignment> zeros{};
    CacheParts body;
    for (const auto& part : parts) {
        body.push_back(part);
        body.push_back(std::span(zeros).first(padded(part.size()) - part.size()));
    }
    Checksum checksum(path);
    checksum.add(std::as_bytes(std::span(head)).subspan(uncheckedBytes));
    for (const auto& piece : body) checksum.add(piece);
    head[1] = checksum.value();

    std::string temporary = path.string() + ".XXXXXX";
    const Descriptor file(mkostemp(temporary.data(), O_CLOEXEC));
    if (file.get() < 0) return false;
    flock(file.get(), LOCK_EX);
    // No fsync: what a power cut leaves fails its checksum.
    bool written = writeAll(file.get(), std::as_bytes(std::span(head))) &&
                   std::ranges::all_of(body, [&](const auto& piece) { return writeAll(file.get(), piece); });
    markUsed(file.get());
    written = written && rename(temporary.c_str(), path.c_str()) == 0;
    if (!written) unlink(temporary.c_str());
    return written;
}

std::optional<CacheEntry> readCacheFile(const std::filesystem::path& path) {
    const Descriptor file(open(path.c_str(), O_RDONLY | O_CLOEXEC | O_NONBLOCK));
    struct stat status {};
    if (file.get() < 0 || fstat(file.get(), &status) != 0 || !S_ISREG(status.st_mode)) return std::nullopt;
    const auto size = static_cast<std::size_t>(status.st_size);
    if (size < alignment || size % alignment != 0 || !checksumMatches(file.get(), size, path)) return std::nullopt;

    void* address = mmap(nullptr, size, PROT_READ, MAP_PRIVATE, file.get(), 0);
    if (address == MAP_FAILED) return std::nullopt;
    CacheEntry entry;
    entry.owner = std::shared_ptr<void>(address, [size](void* mapped) { munmap(mapped, size); });
    const auto* words = static_cast<const std::uint64_t*>(address);
    const std::uint64_t count = words[fixedWords - 1];
    if (count > size / wordBytes - fixedWords) return std::nullopt;
    std::size_t offset = padded((fixedWords + count) * wordBytes);
    for (const std::uint64_t bytes : std::span(words + fixedWords, count)) {
        if (bytes > size - offset) return std::nullopt;
        entry.parts.emplace_back(static_cast<const std::byte*>(address) + offset, bytes);
        offset += padded(bytes);
    }
    markUsed(file.get());
    return entry;
}

bool isAbandoned(const std::filesystem::path& temporary) {
    // A writer locks its file before the first byte, and the kernel lets go when the writer dies.
    constexpr std::time_t secondsToLock = 60;
    const Descriptor file(open(temporary.c_str(), O_RDONLY | O_CLOEXEC | O_NONBLOCK));
    struct stat status {};
    if (file.get() < 0 || fstat(file.get(), &status) != 0) return false;
    if (status.st_size == 0 && std::time(nullptr) - status.st_mtime < secondsToLock) return false;
    return flock(file.get(), LOCK_SH | LOCK_NB) == 0;
}

}  // namespace hw
