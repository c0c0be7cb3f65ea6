#include "ground/channel_terrain.hpp"

#include <algorithm>

#include "core/traceable.hpp"
#include "ground/bed_terrain.hpp"

namespace hw {
namespace {

class ChannelTerrain final : public Terrain, public Traceable {
public:
    ChannelTerrain(std::shared_ptr<const Terrain> terrain, Mesh channel, double spacing, std::string identity)
        : terrain_(std::move(terrain)),
          channel_(std::move(channel), {}),
          lattice_(terrain_->lattice()),
          identity_(std::move(identity)) {
        for (int halvings = 0; halvings < 4 && lattice_.spacing > spacing; ++halvings) lattice_.spacing /= 2;
    }

    std::string identity() const override {
        const std::string own = identityOf(*terrain_);
        return own.empty() ? own : CacheKey("channel-1").add(own).add(identity_).name();
    }

    Box2 bounds() const override {
        Box2 both = terrain_->bounds();
        both.add(channel_.bounds());
        return both;
    }
    Lattice lattice() const override { return lattice_; }
    double finestSpacingIn(const Box2& area) const override {
        return std::isinf(channel_.finestSizeIn(area)) ? terrain_->finestSpacingIn(area) : lattice_.spacing;
    }

    std::optional<double> heightAt(glm::dvec2 point) const override {
        const auto at = channel_.locate(point);
        if (!at) return terrain_->heightAt(point);
        const std::vector<float>& bed = channel_.bed();
        return glm::dot(at->weights, glm::dvec3(bed[at->nodes[0]], bed[at->nodes[1]], bed[at->nodes[2]]));
    }

    std::vector<float> sample(const SampleGrid& grid) const override {
        std::vector<float> heights(grid.count(), NAN);
        fillFromBed(channel_, grid, heights);
        std::ranges::transform(heights, terrain_->sample(grid), heights.begin(),
                               [](float bed, float ground) { return std::isnan(bed) ? ground : bed; });
        return heights;
    }

private:
    std::shared_ptr<const Terrain> terrain_;
    IndexedMesh channel_;
    Lattice lattice_;
    std::string identity_;
};

}  // namespace

std::shared_ptr<const Terrain> withChannel(std::shared_ptr<const Terrain> terrain, Mesh channel, double spacing,
                                           std::string identity) {
    return std::make_shared<ChannelTerrain>(std::move(terrain), std::move(channel), spacing, std::move(identity));
}

}  // namespace hw
