#include "tiles/terrain_tile.hpp"

#include <algorithm>
#include <cmath>

#include "tiles/height_mesh.hpp"

namespace hw {
namespace {

/// A tile is drawn when its samples are at most a pixel and a half apart, so this keeps its triangles within a pixel.
constexpr double toleranceBySpacing = 0.6;
/// Tiles finer than the data are drawn from about as far away as they are wide.
constexpr double toleranceBySide = 1.0 / 1024;

/// A square of heights with a border of one sample, for slopes that agree with the neighbouring tile's.
struct Samples {
    SampleGrid grid;
    std::vector<float> heights;

    float at(int column, int row) const {
        return heights[static_cast<std::size_t>(row + 1) * grid.columns + column + 1];
    }
};

/// Carries the ground one sample into each hole, so that it reaches at least as far as the data and the water do.
void growIntoHoles(Samples& samples) {
    const auto isHole = [](float height) { return std::isnan(height); };
    if (std::ranges::none_of(samples.heights, isHole) || std::ranges::all_of(samples.heights, isHole)) return;
    const std::vector<float> known = samples.heights;
    const int across = samples.grid.columns;
    for (int row = 1; row < across - 1; ++row) {
        for (int index = row * across + 1; index < (row + 1) * across - 1; ++index) {
            if (!isHole(known[index])) continue;
            for (const int step : {1, -1, across, -across, across + 1, across - 1, 1 - across, -1 - across}) {
                if (isHole(known[index + step])) continue;
                samples.heights[index] = known[index + step];
                break;
            }
        }
    }
}

void fillPage(const Samples& samples, TerrainTile& tile) {
    const auto perMetre = static_cast<float>(1 / samples.grid.spacing);
    const auto slope = [&](float before, float here, float after) {
        if (!std::isnan(before + after)) return (after - before) * perMetre / 2;
        const float rise = std::isnan(before) ? after - here : here - before;
        return std::isnan(rise) ? 0 : rise * perMetre;
    };
    constexpr int across = PAGE_CELLS + 1;
    tile.heights.resize(std::size_t{across} * across);
    tile.normals.resize(tile.heights.size());
    for (int row = 0, index = 0; row < across; ++row) {
        for (int column = 0; column < across; ++column, ++index) {
            const float here = samples.at(column, row);
            const float east = slope(samples.at(column - 1, row), here, samples.at(column + 1, row));
            const float north = slope(samples.at(column, row - 1), here, samples.at(column, row + 1));
            const float scale = -127 / std::sqrt(east * east + north * north + 1);
            const auto rounded = [](float value) {
                return static_cast<std::int8_t>(static_cast<int>(value + 128.5F) - 128);
            };
            tile.heights[index] = std::isnan(here) ? NO_GROUND_M : here;
            tile.normals[index] = {rounded(east * scale), rounded(north * scale)};
        }
    }
}

/// Hangs a wall from each of the tile's edges, to hide the gaps between tiles of different detail.
void addSkirts(const HeightMesh& mesh, int cells, float drop, TerrainTile& tile) {
    constexpr std::uint32_t none = ~0U;
    std::vector<std::uint32_t> footOf(mesh.points.size(), none);
    const auto foot = [&](std::uint32_t top) {
        if (footOf[top] == none) {
            footOf[top] = static_cast<std::uint32_t>(tile.vertices.size());
            tile.vertices.push_back(tile.vertices[top] - glm::vec3(0, 0, drop));
        }
        return footOf[top];
    };
    for (std::size_t index = 0; index < mesh.indices.size(); ++index) {
        const std::uint32_t from = mesh.indices[index];
        const std::uint32_t to = mesh.indices[index % 3 == 2 ? index - 2 : index + 1];
        const glm::ivec2 a = mesh.points[from];
        const glm::ivec2 b = mesh.points[to];
        if ((a.x == b.x && a.x % cells == 0) || (a.y == b.y && a.y % cells == 0)) {
            tile.indices.insert(tile.indices.end(), {from, foot(from), foot(to), from, foot(to), to});
        }
    }
}

}  // namespace

TerrainTile makeTerrainTile(const Scene& scene, const TileGrid& grid, const TileKey& key) {
    TerrainTile tile;
    const Box2 square = grid.square(key);
    const double side = grid.side(key.level);
    const double finest = scene.terrain->finestSpacingIn(square);
    const bool hasPage = key.level == 0 || grid.spacing(key.level) > finest * 0.51;
    tile.origin = {square.min, 0};
    tile.hasFinerData = grid.spacing(key.level) > finest * 1.02;

    int cells = PAGE_CELLS;
    while (!hasPage && cells > 64 && side / cells < finest / 2) cells /= 2;
    const double spacing = side / cells;
    Samples samples{{square.min - spacing, spacing, cells + 3, cells + 3}};
    samples.heights = scene.terrain->sample(samples.grid);
    growIntoHoles(samples);
    if (hasPage) fillPage(samples, tile);

    std::vector<float> heights(static_cast<std::size_t>(cells + 1) * (cells + 1),
                               std::numeric_limits<float>::quiet_NaN());
    const glm::ivec2 first(glm::clamp(glm::floor((scene.bounds.min - square.min) / spacing), 0.0, cells + 1.0));
    const glm::ivec2 last(glm::clamp(glm::ceil((scene.bounds.max - square.min) / spacing), -1.0, cells + 0.0));
    float low = std::numeric_limits<float>::infinity();
    float high = -low;
    float twist = 0;
    for (int row = first.y; row <= last.y; ++row) {
        for (int column = first.x; column <= last.x; ++column) {
            const float here = samples.at(column, row);
            heights[static_cast<std::size_t>(row) * (cells + 1) + column] = here;
            // A comparison with NaN is false, so holes are passed over.
            low = std::min(low, here);
            high = std::max(high, here);
            twist = std::max(twist, std::abs(here - samples.at(column + 1, row) - samples.at(column, row + 1) +
                                             samples.at(column + 1, row + 1)));
        }
    }
    if (low > high) return tile;

    const double tolerance = hasPage ? spacing * toleranceBySpacing : side * toleranceBySide;
    const HeightMesh mesh = triangulateHeights(heights, cells, static_cast<float>(tolerance));
    // Between its corners a cell is a saddle, which two triangles miss by a quarter of its twist.
    tile.errorM = std::max<double>(mesh.error, std::min<double>(twist / 4, 2 * tolerance));
    for (const glm::ivec2& point : mesh.points) {
        const glm::dvec2 inside =
            glm::clamp(square.min + glm::dvec2(point) * spacing, scene.bounds.min, scene.bounds.max);
        tile.vertices.emplace_back(inside - square.min, samples.at(point.x, point.y));
    }
    tile.indices = mesh.indices;
    tile.firstSkirt = static_cast<std::uint32_t>(mesh.indices.size());
    addSkirts(mesh, cells, static_cast<float>(5 * tolerance), tile);
    tile.bounds = extrude(square.intersection(scene.bounds), low, high);
    return tile;
}

}  // namespace hw
