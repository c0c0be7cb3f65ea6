#include "tiles/water_selection.hpp"

#include <algorithm>

namespace hw {
namespace {

using Tiles = std::vector<std::shared_ptr<const WaterTile>>;

/// Merging may use this much of the promised 2 cm and 25 cm.
constexpr double nearToleranceM = 0.012;
constexpr double farToleranceM = 0.12;
/// A square is split while it has more nodes than this and is wider than `widestBySight` times its distance.
constexpr std::uint32_t fewNodes = 1500;
constexpr double widestBySight = 0.6;
/// A change of direction within this share of a tile is some twenty pixels wide at most.
constexpr double blindToFlowBySide = 1.0 / 30;
/// Water comes before the ground and buildings, whose order is their level.
constexpr double waterOrder = -1;
constexpr double idleWaterOrder = 200;
/// Water this far out of sight, in radians, is made ahead of a turn.
constexpr double marginAngle = 0.25;

StepsTile readSteps(const Flood& flood, const StepPair& steps) {
    const auto before = flood.step(steps.before);
    const auto after = flood.step(steps.after);
    StepsTile tile;
    tile.lowest = std::min(before->lowest(), after->lowest());
    tile.highest = std::max(before->highest(), after->highest());
    return tile;
}

struct Selector {
    TileStore& store;
    const Scene& scene;
    const Sight& sight;
    const StepPair& steps;
    const StepsTile& levels;
    const IndexedMesh& mesh = scene.flood->mesh();
    bool complete = true;

    TileKey keyOf(std::uint32_t cell, bool far) const {
        return stepsKey(far ? TileKey::Kind::FarWater : TileKey::Kind::NearWater, 0, {cell, 0}, steps);
    }

    std::shared_ptr<const WaterTile> get(std::uint32_t cell, double side, bool far, Urgency::Need need) const {
        const SurfaceTolerance tolerance{far ? farToleranceM : nearToleranceM, side * blindToFlowBySide};
        return store.get<WaterTile>(keyOf(cell, far), {need, need == Urgency::Need::Idle ? idleWaterOrder : waterOrder},
                                    [&flood = *scene.flood, pair = steps, cell, tolerance] {
                                        return buildSurface(flood, *flood.step(pair.before), *flood.step(pair.after),
                                                            cell, tolerance);
                                    });
    }

    Box3 reach(const IndexedMesh::Cell& cell) const {
        const Box2 area = mesh.reach(cell).intersection(scene.bounds);
        return area.empty() ? Box3() : extrude(area, levels.lowest, levels.highest).grown(highestWaveM());
    }

    /// Adds whichever tiles of this cell or of its descendants, down to `depth`, are here. True if they cover it.
    bool standIn(std::uint32_t index, int depth, Tiles& tiles) const {
        const IndexedMesh::Cell& cell = mesh.cells()[index];
        if (!sight.view.maySee(reach(cell))) return true;
        for (const bool far : {false, true}) {
            if (auto tile = store.peek<WaterTile>(keyOf(index, far))) {
                tiles.push_back(std::move(tile));
                return true;
            }
        }
        bool covered = depth > 0 && cell.firstChild != 0;
        for (std::uint32_t child = 0, count = covered ? 4 : 0; child < count; ++child) {
            covered = standIn(cell.firstChild + child, depth - 1, tiles) && covered;
        }
        return covered;
    }

    /// Adds the cell's tiles. True if they cover what is in sight of it.
    bool visit(std::uint32_t index, double side, Tiles& tiles) {
        const IndexedMesh::Cell& cell = mesh.cells()[index];
        const Box3 box = reach(cell);
        if (box.empty()) return true;
        const double distance = sight.distanceTo(box);
        const bool far = distance > NEAR_RANGE_M;
        const bool split = cell.firstChild != 0 && cell.nodeCount() > fewNodes && side > distance * widestBySight;
        if (!sight.view.maySee(box)) {
            const bool inMargin = sight.live && sight.view.maySee(box.grown(marginAngle * distance));
            if (inMargin && split) {
                for (std::uint32_t child = 0; child < 4; ++child) visit(cell.firstChild + child, side / 2, tiles);
            } else if (inMargin || sight.resting) {
                // Further out, one tile for each whole quadrant will do to stand in.
                get(index, side, far, inMargin ? Urgency::Need::Soon : Urgency::Need::Idle);
            }
            return true;
        }
        if (!split) {
            if (auto tile = get(index, side, far, sight.need)) {
                tiles.push_back(std::move(tile));
                return true;
            }
            complete = false;
            return standIn(index, 3, tiles);
        }

        const std::size_t first = tiles.size();
        bool covered = true;
        for (std::uint32_t child = 0; child < 4; ++child)
            covered = visit(cell.firstChild + child, side / 2, tiles) && covered;
        Tiles parent;
        if (covered || !standIn(index, 0, parent)) return covered;
        tiles.resize(first);
        tiles.push_back(parent.front());
        return true;
    }
};

}  // namespace

WaterSelection selectWater(TileStore& store, const Scene& scene, const Sight& sight, const StepPair& steps) {
    const TileKey key = stepsKey(TileKey::Kind::Steps, 0, {}, steps);
    const auto levels = store.get<StepsTile>(key, {sight.need, waterOrder - 1},
                                             [&flood = *scene.flood, steps] { return readSteps(flood, steps); });
    if (!levels) return {};
    if (levels->lowest > levels->highest) return {.complete = true};

    WaterSelection chosen{.top = levels->highest, .bottom = levels->lowest};
    Selector selector{store, scene, sight, steps, *levels};
    selector.visit(0, selector.mesh.side(), chosen.tiles);
    std::erase_if(chosen.tiles, [&](const auto& tile) {
        return tile->indices.empty() || !sight.view.maySee(tile->bounds.grown(highestWaveM()));
    });
    chosen.complete = selector.complete;
    return chosen;
}

}  // namespace hw
