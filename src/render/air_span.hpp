#pragma once

#include <functional>
#include <future>
#include <map>

#include "air/air.hpp"

namespace hw {

/// A species from one step to the next, as the GPU takes it.
struct AirSpan {
    AirSpan(const Voxels& earlier, const Voxels& later);

    /// For each block, how many blocks away the nearest is that `isShown` for a value within its range; and the box of
    /// those, in the scene.
    std::pair<std::vector<std::uint8_t>, Box3> clearances(const std::function<bool(glm::vec2)>& isShown) const;

    VoxelLattice lattice;
    glm::vec2 range;                    ///< the values at zero and at AIR_FULL
    std::vector<std::uint32_t> texels;  ///< both steps, as half floats
    glm::ivec3 blocks;
    std::vector<glm::vec2> blockRanges;  ///< with the voxels about each, which blend into it
};

/// Makes spans on other threads, and keeps the few that are in use or about to be.
class AirSpans {
public:
    struct Key {
        std::uint32_t species = 0;
        std::size_t step = 0;  ///< the earlier

        auto operator<=>(const Key&) const = default;
    };

    explicit AirSpans(std::shared_ptr<const Air> air) : air_(std::move(air)) {}

    Key keyAt(std::uint32_t species, double time) const;
    /// Null while it is being made, unless it is waited for. Throws InputError once if that failed.
    std::shared_ptr<const AirSpan> get(Key key, bool wait);
    /// Lets go of all others that are finished.
    void keepOnly(std::initializer_list<Key> keys);

private:
    std::shared_ptr<const Air> air_;
    std::map<Key, std::shared_future<std::shared_ptr<const AirSpan>>> spans_;
};

}  // namespace hw
