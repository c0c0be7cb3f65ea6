#include "ground/bed_terrain.hpp"

#include <algorithm>
#include <cmath>

#include "core/traceable.hpp"

namespace hw {
namespace {

/// The bed creases along the triangles' edges. This many samples across one keep the creases sharp.
constexpr double samplesPerTriangle = 16;

/// Counts the heights that are NaN within any rectangle of a grid, at once.
class Holes {
public:
    Holes(const SampleGrid& grid, const std::vector<float>& heights)
        : stride_(grid.columns + 1), before_(stride_ * (grid.rows + 1)) {
        for (std::size_t row = 0, index = 0; row < static_cast<std::size_t>(grid.rows); ++row) {
            int inRow = 0;
            for (std::size_t column = 1; column < stride_; ++column) {
                inRow += std::isnan(heights[index++]) ? 1 : 0;
                before_[(row + 1) * stride_ + column] = before_[row * stride_ + column] + inRow;
            }
        }
    }

    bool any(glm::ivec2 first, glm::ivec2 end) const {
        const auto at = [&](int column, int row) { return before_[row * stride_ + column]; };
        return first.x < end.x && first.y < end.y &&
               at(end.x, end.y) - at(first.x, end.y) - at(end.x, first.y) + at(first.x, first.y) > 0;
    }

private:
    std::size_t stride_;
    std::vector<int> before_;
};

/// The first column and row of the grid's points within `box`, and the end of them.
std::pair<glm::ivec2, glm::ivec2> pointsIn(const SampleGrid& grid, const Box2& box) {
    const auto firstFrom = [&](glm::dvec2 corner, double slack) {
        return glm::ivec2(glm::clamp((corner - grid.origin) / grid.spacing + (1 + slack), glm::dvec2(0),
                                     glm::dvec2(grid.columns, grid.rows)));
    };
    return {firstFrom(box.min, -1e-6), firstFrom(box.max, 1e-6)};
}

void fillTriangle(const IndexedMesh& mesh, const Triangle& triangle, const SampleGrid& grid,
                  std::vector<float>& heights) {
    Box2 box;
    for (const std::uint32_t node : triangle) box.add(mesh.nodes()[node]);
    const auto [first, end] = pointsIn(grid, box);
    const glm::dvec3 bed(mesh.bed()[triangle[0]], mesh.bed()[triangle[1]], mesh.bed()[triangle[2]]);
    for (int row = first.y; row < end.y; ++row) {
        for (int column = first.x; column < end.x; ++column) {
            float& height = heights[static_cast<std::size_t>(row) * grid.columns + column];
            if (!std::isnan(height)) continue;
            const glm::dvec3 weights = mesh.weightsIn(triangle, grid.point(column, row));
            if (std::min({weights.x, weights.y, weights.z}) > -1e-7)
                height = static_cast<float>(glm::dot(weights, bed));
        }
    }
}

class BedTerrain final : public Terrain {
public:
    explicit BedTerrain(std::shared_ptr<const Flood> flood) : flood_(std::move(flood)) {}

    const Flood& flood() const { return *flood_; }
    Box2 bounds() const override { return flood_->bounds(); }

    Lattice lattice() const override {
        const IndexedMesh& mesh = flood_->mesh();
        const double finest = std::min<double>(mesh.cells()[0].finestSize, mesh.side());
        return {mesh.origin(), std::max(finest / samplesPerTriangle, mesh.side() * 1e-7)};
    }

    double finestSpacingIn(const Box2& area) const override {
        return std::max(lattice().spacing, flood_->mesh().finestSizeIn(area) / samplesPerTriangle);
    }

    std::optional<double> heightAt(glm::dvec2 point) const override { return flood_->bedAt(point); }

    std::vector<float> sample(const SampleGrid& grid) const override {
        std::vector<float> heights(grid.count(), std::numeric_limits<float>::quiet_NaN());
        fillFromBed(flood_->mesh(), grid, heights);
        return heights;
    }

private:
    std::shared_ptr<const Flood> flood_;
};

class TerrainOverBed final : public Terrain, public Traceable {
public:
    TerrainOverBed(std::shared_ptr<const Terrain> terrain, std::shared_ptr<const Flood> flood,
                   std::optional<double> flatSea)
        : terrain_(std::move(terrain)), flood_(std::move(flood)), flatSea_(static_cast<float>(flatSea.value_or(NAN))) {}

    /// The flood's mesh is not part of it.
    std::string identity() const override {
        const std::string own = identityOf(*terrain_);
        return own.empty() ? own : CacheKey("over-bed-1").add(own).add(flatSea_).name();
    }

    Box2 bounds() const override { return terrain_->bounds(); }
    Lattice lattice() const override { return terrain_->lattice(); }
    double finestSpacingIn(const Box2& area) const override { return terrain_->finestSpacingIn(area); }

    std::optional<double> heightAt(glm::dvec2 point) const override {
        const auto height = terrain_->heightAt(point);
        if (height && !isFlatSea(*height)) return height;
        const auto bed = flood_->bedAt(point);
        return height ? std::min(*height, bed.value_or(*height)) : bed;
    }

    std::vector<float> sample(const SampleGrid& grid) const override {
        std::vector<float> heights = terrain_->sample(grid);
        if (std::ranges::none_of(heights, [&](float height) { return std::isnan(height) || isFlatSea(height); }))
            return heights;
        std::vector<float> filled = heights;
        std::ranges::replace_if(
            filled, [&](float height) { return isFlatSea(height); }, NAN);
        fillFromBed(flood_->mesh(), grid, filled);
        std::ranges::transform(heights, filled, heights.begin(),
                               [](float own, float bed) { return std::fmin(own, bed); });
        return heights;
    }

private:
    bool isFlatSea(double height) const { return std::abs(height - flatSea_) <= flatSeaToleranceM; }

    std::shared_ptr<const Terrain> terrain_;
    std::shared_ptr<const Flood> flood_;
    float flatSea_;  ///< NaN for none
};

}  // namespace

void fillFromBed(const IndexedMesh& mesh, const SampleGrid& grid, std::vector<float>& heights) {
    const Holes holes(grid, heights);
    mesh.walk(grid.bounds(), [&](const IndexedMesh::Cell& cell) {
        const auto [first, end] = pointsIn(grid, mesh.reach(cell));
        if (!holes.any(first, end)) return false;
        for (std::uint32_t index = cell.firstTriangle; cell.firstChild == 0 && index < cell.endTriangle; ++index) {
            fillTriangle(mesh, mesh.triangles()[index], grid, heights);
        }
        return true;
    });
}

std::shared_ptr<const Terrain> bedTerrain(std::shared_ptr<const Flood> flood) {
    return std::make_shared<BedTerrain>(std::move(flood));
}

bool isBedOf(const Terrain& terrain, const Flood& flood) {
    const auto* bed = dynamic_cast<const BedTerrain*>(&terrain);
    return bed != nullptr && &bed->flood() == &flood;
}

std::shared_ptr<const Terrain> terrainOverBed(std::shared_ptr<const Terrain> terrain,
                                              std::shared_ptr<const Flood> flood, std::optional<double> flatSea) {
    return std::make_shared<TerrainOverBed>(std::move(terrain), std::move(flood), flatSea);
}

}  // namespace hw
