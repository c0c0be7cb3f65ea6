#pragma once

#include <cstdint>
#include <exception>
#include <functional>
#include <memory>
#include <unordered_map>
#include <vector>

#include "core/geometry.hpp"

namespace hw {

/// A piece of the scene, ready to draw. It does not change once made.
struct Tile {
    virtual ~Tile() = default;
    virtual std::size_t bytes() const = 0;
};

struct TileKey {
    enum class Kind : std::uint8_t { Terrain, Colour, Buildings, Steps, Level, NearWater, FarWater, Flow, Waves, Foam };

    Kind kind = Kind::Terrain;
    int level = 0;
    glm::ivec2 index;
    std::uint32_t stepBefore = 0;
    std::uint32_t stepAfter = 0;
    std::uint32_t variant = 0;  ///< whatever else it was made with

    TileKey child(int quadrant) const {
        return {kind, level + 1, index * 2 + glm::ivec2(quadrant % 2, quadrant / 2), stepBefore, stepAfter, variant};
    }
    bool operator==(const TileKey&) const = default;

    struct Hash {
        std::size_t operator()(const TileKey& key) const;
    };
};

/// How much a missing tile is wanted.
struct Urgency {
    enum class Need : std::uint8_t { Now, Soon, Idle };

    Need need = Need::Now;
    double order = 0;  ///< among equal needs, the least is made first
};

/// Holds tiles, and has TBB's workers make those that are missing. Use it from one thread, in rounds: collect(), any
/// number of get(), then start(). What was wanted in one round and not in the next is not made.
class TileStore {
public:
    using Maker = std::function<std::shared_ptr<const Tile>()>;

    explicit TileStore(std::size_t budgetBytes);
    /// Waits for the tiles that are being made.
    ~TileStore();

    /// Shares those of another store's tiles that still hold.
    void inherit(const TileStore& other, const std::function<bool(const TileKey&)>& holds);
    /// Takes in what the workers have finished.
    void collect();

    /// The tile if it is here; else null, and `make` is queued. What `make` throws is thrown here once it is needed
    /// now.
    template <class T, class Make>
    std::shared_ptr<const T> get(const TileKey& key, Urgency urgency, Make make) {
        const Entry* entry = touch(key, urgency.need);
        if (entry != nullptr) return std::static_pointer_cast<const T>(entry->tile);
        wanted_.push_back({key, urgency, [make] { return std::make_shared<const T>(make()); }});
        return nullptr;
    }

    /// The tile if it is here, to stand in for another.
    template <class T>
    std::shared_ptr<const T> peek(const TileKey& key) {
        const Entry* entry = touch(key, Urgency::Need::Soon);
        return entry == nullptr ? nullptr : std::static_pointer_cast<const T>(entry->tile);
    }

    /// How many tiles were needed now in this round and are not here.
    std::size_t missing() const;
    /// Hands this round's missing tiles to the workers.
    void start();
    /// Makes tiles on this thread too, until every one that is needed now is done.
    void finishNeeded();
    /// Drops the tiles that were used longest ago, past the budget or well past what is in use. Those of the last two
    /// rounds stay.
    void trim();

    std::size_t bytes() const { return bytes_; }
    /// Of the tiles that were needed now in this round.
    std::size_t neededBytes() const { return neededBytes_; }

private:
    struct Entry {
        std::shared_ptr<const Tile> tile;
        std::exception_ptr failure;
        std::size_t bytes = 0;
        std::uint64_t usedInRound = 0;
        std::uint64_t neededInRound = 0;
    };
    struct Job {
        TileKey key;
        Urgency urgency;
        Maker make;
    };
    class Workshop;

    const Entry* touch(const TileKey& key, Urgency::Need need);

    std::size_t budgetBytes_;
    std::size_t bytes_ = 0;
    std::size_t neededBytes_ = 0;
    std::uint64_t round_ = 1;
    std::unordered_map<TileKey, Entry, TileKey::Hash> entries_;
    std::vector<Job> wanted_;
    std::shared_ptr<Workshop> workshop_;
};

template <class T>
std::size_t bytesOf(const std::vector<T>& items) {
    return items.capacity() * sizeof(T);
}

}  // namespace hw
