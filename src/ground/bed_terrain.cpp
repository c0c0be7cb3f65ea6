#include "ground/bed_terrain.hpp"

#include <algorithm>
#include <cmath>

namespace hw {
namespace {

/// The bed creases along the triangles' edges. This many samples across one keep the creases sharp.
constexpr double samplesPerTriangle = 16;

/// Sets the heights that are NaN, where the mesh has a bed.
void fillFromBed(const IndexedMesh& mesh, const SampleGrid& grid, std::vector<float>& heights) {
    const glm::dvec2 last(grid.columns - 1, grid.rows - 1);
    mesh.forTrianglesNear(grid.bounds(), [&](const Triangle& triangle) {
        Box2 box;
        for (const std::uint32_t node : triangle) box.add((mesh.nodes()[node] - grid.origin) / grid.spacing);
        box = box.grown(1e-6).intersection({{0, 0}, last});
        if (box.empty()) return;
        const glm::ivec2 low(glm::ceil(box.min));
        const glm::ivec2 high(box.max);
        const glm::dvec3 bed(mesh.bed()[triangle[0]], mesh.bed()[triangle[1]], mesh.bed()[triangle[2]]);
        for (int row = low.y; row <= high.y; ++row) {
            for (int column = low.x; column <= high.x; ++column) {
                float& height = heights[static_cast<std::size_t>(row) * grid.columns + column];
                if (!std::isnan(height)) continue;
                const glm::dvec3 weights = mesh.weightsIn(triangle, grid.point(column, row));
                if (std::min({weights.x, weights.y, weights.z}) > -1e-7) {
                    height = static_cast<float>(glm::dot(weights, bed));
                }
            }
        }
    });
}

class BedTerrain final : public Terrain {
public:
    explicit BedTerrain(std::shared_ptr<const Flood> flood) : flood_(std::move(flood)) {}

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

class TerrainOverBed final : public Terrain {
public:
    TerrainOverBed(std::shared_ptr<const Terrain> terrain, std::shared_ptr<const Flood> flood)
        : terrain_(std::move(terrain)), flood_(std::move(flood)) {}

    Box2 bounds() const override { return terrain_->bounds(); }
    Lattice lattice() const override { return terrain_->lattice(); }
    double finestSpacingIn(const Box2& area) const override { return terrain_->finestSpacingIn(area); }

    std::optional<double> heightAt(glm::dvec2 point) const override {
        const auto height = terrain_->heightAt(point);
        return height ? height : flood_->bedAt(point);
    }

    std::vector<float> sample(const SampleGrid& grid) const override {
        std::vector<float> heights = terrain_->sample(grid);
        if (std::ranges::any_of(heights, [](float height) { return std::isnan(height); })) {
            fillFromBed(flood_->mesh(), grid, heights);
        }
        return heights;
    }

private:
    std::shared_ptr<const Terrain> terrain_;
    std::shared_ptr<const Flood> flood_;
};

}  // namespace

std::shared_ptr<const Terrain> bedTerrain(std::shared_ptr<const Flood> flood) {
    return std::make_shared<BedTerrain>(std::move(flood));
}

std::shared_ptr<const Terrain> terrainOverBed(std::shared_ptr<const Terrain> terrain,
                                              std::shared_ptr<const Flood> flood) {
    return std::make_shared<TerrainOverBed>(std::move(terrain), std::move(flood));
}

}  // namespace hw
