#pragma once

#include <array>
#include <deque>

#include "core/disk_cache.hpp"
#include "ground/block_store.hpp"
#include "ground/mosaic.hpp"
#include "ground/server_health.hpp"

namespace hw {

/// A rectangle of one level of a mosaic. Level n has a pixel for every 2^n of the finest, each way.
struct PixelWindow {
    int level = 0;
    glm::ivec2 first;
    glm::ivec2 size;

    std::size_t count() const { return static_cast<std::size_t>(size.x) * size.y; }
};

/// Makes a mosaic's pixels from its files: heights in one way, colours in another. Safe on any thread.
class PixelMaker {
public:
    /// RasterReader::pick(). A member that cannot be read gives blank pixels.
    using Pick = std::function<std::vector<Pixel>(const RasterInfo&, int overview, std::span<const int> columns,
                                                  std::span<const int> rows, const RasterReader::Decode&)>;

    virtual ~PixelMaker() = default;

    /// What stands for no data.
    virtual Pixel blank() const = 0;
    /// A key that holds everything but the files that the pixels depend on.
    virtual CacheKey key() const = 0;
    /// `members` are those that touch the window, the winner first.
    virtual std::vector<Pixel> make(const Mosaic& mosaic, std::span<const Mosaic::Member* const> members,
                                    const PixelWindow& window, const Pick& pick) const = 0;
};

/// Every level of a layer's mosaics, in blocks that are made on demand. Those that are slow to make, from a server or
/// from a file with no fitting overview, are also kept on disk. Safe on any thread.
class Pyramid {
public:
    Pyramid(std::vector<Mosaic> mosaics, std::unique_ptr<RasterReader> reader, std::unique_ptr<const PixelMaker> maker,
            std::size_t memoryBytes, DiskCache cache, std::shared_ptr<Reporter> reporter);

    /// The finest first.
    const std::vector<Mosaic>& mosaics() const { return mosaics_; }
    Box2 bounds() const { return bounds_; }
    /// As Traceable::identity().
    std::string identity() const;
    /// Makes, on all cores, the finest blocks under `pixels`.
    void prefetch(int mosaic, const Box2& pixels) const;
    /// At most one warning is given of each server.
    void warnOfServer(int mosaic, const std::string& message) const;

    /// Reads one level of one mosaic, remembering the last few blocks. For one thread.
    class Cursor {
    public:
        Cursor(const Pyramid& pyramid, int mosaic, int level);

        glm::ivec2 size() const { return size_; }
        /// Blank outside the level.
        Pixel at(int x, int y) {
            if (x < 0 || y < 0 || x >= size_.x || y >= size_.y) return blank_;
            const glm::ivec2 index(x >> shift_.x, y >> shift_.y);
            Held& held = held_[(index.x & 1) + 2 * (index.y & 1)];
            if (held.index != index) load(held, index);
            if (held.pixels == nullptr) return blank_;
            return held.pixels[(y - held.first.y) * held.width + (x - held.first.x)];
        }

    private:
        struct Held {
            glm::ivec2 index{-1, -1};
            glm::ivec2 first;
            int width = 0;
            const Pixel* pixels = nullptr;
            std::shared_ptr<const BlockStore::Block> owner;
        };
        void load(Held& held, glm::ivec2 index) const;

        const Pyramid& pyramid_;
        int mosaic_;
        int level_;
        glm::ivec2 size_;
        glm::ivec2 shift_;
        Pixel blank_;
        std::array<Held, 4> held_;
    };

private:
    struct State {
        glm::ivec2 blockShift;
        std::once_flag keyed;
        std::string key;
        ServerHealth health;
        std::atomic<bool> warned = false;
    };

    PixelWindow windowOf(const BlockId& id) const;
    std::shared_ptr<const BlockStore::Block> block(const BlockId& id) const;
    std::optional<BlockStore::Block> make(const BlockId& id) const;
    CacheKey keyOf(int mosaic, const PixelWindow& window) const;
    void warnOfFile(const RasterInfo& info, const std::string& message) const;

    std::vector<Mosaic> mosaics_;
    Box2 bounds_;
    std::unique_ptr<RasterReader> reader_;
    std::unique_ptr<const PixelMaker> maker_;
    std::string identity_;
    DiskCache cache_;
    std::shared_ptr<Reporter> reporter_;
    mutable std::deque<State> states_;
    mutable BlockStore store_;
    mutable std::mutex mutex_;
    mutable std::vector<const RasterInfo*> damaged_;
};

}  // namespace hw
