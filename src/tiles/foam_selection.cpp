#include "tiles/foam_selection.hpp"

#include <set>

#include "tiles/foam.hpp"

namespace hw {
namespace {

/// Foam comes after the waves.
constexpr double foamOrder = 110;

FoamTile makeFoam(const Flood& flood, const Buildings* buildings, const SampleGrid& cells, const StepPair& steps) {
    const auto at = [&](std::size_t step) {
        return foamOn(cells, FloodMoment(flood, flood.info().times[step]), buildings);
    };
    const std::vector<std::uint8_t> before = at(steps.before),
                                    after = steps.after == steps.before ? before : at(steps.after);
    FoamTile tile;
    tile.cells.resize(before.size());
    for (std::size_t i = 0; i < before.size(); ++i) tile.cells[i] = {before[i], after[i]};
    return tile;
}

}  // namespace

std::vector<ChosenFoam> selectFoam(TileStore& store, const Scene& scene, const Sight& sight, const StepPair& steps,
                                   const WaterSelection& water, int levels, bool walls) {
    // A flume is all edge at the size of these cells.
    if (std::min(scene.bounds.size().x, scene.bounds.size().y) < FOAM_TILE_CELLS * FOAM_FINEST_M) return {};
    std::vector<ChosenFoam> chosen;
    const Buildings* buildings = walls ? scene.buildings.get() : nullptr;
    for (int level = 0; level < levels; ++level) {
        const double cell = FOAM_FINEST_M * (1 << 2 * level), side = cell * FOAM_TILE_CELLS,
                     reach = cell * FOAM_REACH_CELLS;
        const Box3 around = Box3{sight.view.eye, sight.view.eye}.grown(reach);
        std::set<std::pair<int, int>> found;
        for (const auto& tile : water.tiles) {
            // Waves move the water a little from where its foam is read.
            const Box3 near = tile->bounds.grown(cell + 2).intersection(around);
            if (near.empty()) continue;
            const glm::ivec2 low(glm::floor(glm::dvec2(near.min) / side)),
                high(glm::floor(glm::dvec2(near.max) / side));
            for (int y = low.y; y <= high.y; ++y) {
                for (int x = low.x; x <= high.x; ++x) {
                    const Box3 box =
                        extrude({glm::dvec2(x, y) * side, glm::dvec2(x + 1, y + 1) * side}, near.min.z, near.max.z)
                            .grown(cell + 2);
                    if (sight.distanceTo(box) < reach && sight.view.maySee(box)) found.emplace(x, y);
                }
            }
        }
        for (const auto& [x, y] : found) {
            TileKey key = stepsKey(TileKey::Kind::Foam, level, {x, y}, steps);
            key.variant = buildings != nullptr ? 1 : 0;
            const SampleGrid cells{glm::dvec2(x, y) * side + cell / 2, cell, FOAM_TILE_CELLS, FOAM_TILE_CELLS};
            chosen.push_back({level,
                              {x, y},
                              steps.before,
                              store.get<FoamTile>(key, {sight.need, foamOrder - level},
                                                  [&flood = *scene.flood, buildings, cells, steps] {
                                                      return makeFoam(flood, buildings, cells, steps);
                                                  })});
        }
    }
    return chosen;
}

}  // namespace hw
