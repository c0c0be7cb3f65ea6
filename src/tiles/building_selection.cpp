#include "tiles/building_selection.hpp"

#include <algorithm>
#include <cmath>
#include "frame_uniforms.h"

namespace hw {
namespace {

constexpr double smallestSideM = 60;
/// Wider tiles get fewer triangles: they are seen from so far off that their painted roofs do nearly as well.
constexpr double fullShareSideM = 1500;
/// A town narrower than this has fewer tiles in sight, so each may have more triangles.
constexpr double largeTownM = 18000;
/// Shadows and reflections lie up to this far below the foot of their building.
constexpr double shadowDropM = 20;

struct Selector {
    TileStore& store;
    const Buildings& buildings;
    const TileGrid& grid;
    const Sight& sight;
    const std::optional<glm::dvec3>& towardSun;
    const RoofColours* roofs;
    const std::optional<Box2>& within;
    double share;  ///< of the usual number of triangles, for this town
    std::vector<std::shared_ptr<const BuildingTile>> chosen;

    std::shared_ptr<const BuildingTile> get(const TileKey& key) const {
        const double most = sight.detail.buildingTriangles * share *
                            std::clamp(std::pow(fullShareSideM / grid.side(key.level), 0.8), share / 3, 1.5);
        return store.get<BuildingTile>(
            key, {sight.need, key.level + 0.25},
            [&all = buildings, square = within ? within->intersection(grid.square(key)) : grid.square(key),
             pixelM = grid.spacing(key.level), most, colours = roofs] {
                BuildingMesh mesh = all.mesh(square, pixelM, most);
                if (colours != nullptr) colours->apply(mesh);
                return mesh;
            });
    }

    bool matters(Box3 box) const {
        if (box.empty()) return false;
        if (towardSun) {
            const glm::dvec3 fall = *towardSun * ((box.size().z + shadowDropM) / towardSun->z);
            const Box3 shadow{box.min - fall, box.max - fall};
            box.add(extrude(footprint(shadow), box.min.z - box.size().z - shadowDropM, box.min.z));
            box = box.grown(MIRROR_MARGIN * sight.distanceTo(box) + OCCLUSION_REACH_M);
        }
        return sight.view.maySee(box);
    }

    void visit(const TileKey& key, const std::shared_ptr<const BuildingTile>& tile) {
        if (!matters(tile->bounds)) return;
        if (!tile->complete && grid.side(key.level) > smallestSideM &&
            grid.spacing(key.level) > sight.distanceTo(tile->bounds) * sight.detail.building) {
            // All four, since only a tile knows how far its buildings reach.
            const std::array children = {get(key.child(0)), get(key.child(1)), get(key.child(2)), get(key.child(3))};
            if (std::ranges::count(children, nullptr) == 0) {
                for (int quadrant = 0; quadrant < 4; ++quadrant) visit(key.child(quadrant), children[quadrant]);
                return;
            }
        }
        if (!tile->indices.empty()) chosen.push_back(tile);
    }
};

}  // namespace

std::vector<std::shared_ptr<const BuildingTile>> selectBuildings(TileStore& store, const Buildings& buildings,
                                                                 const TileGrid& grid, const Sight& sight,
                                                                 const std::optional<glm::dvec3>& towardSun,
                                                                 const RoofColours* roofs,
                                                                 const std::optional<Box2>& within) {
    const glm::dvec3 town = buildings.bounds().size();
    const double share = std::clamp(largeTownM / std::sqrt(town.x * town.y), 1.0, 2.2);
    Selector selector{store, buildings, grid, sight, towardSun, roofs, within, share};
    const TileKey root{.kind = TileKey::Kind::Buildings,
                       .variant = 2 * sight.detail.buildingTriangles + (roofs != nullptr ? 1 : 0)};
    if (const auto tile = selector.get(root)) selector.visit(root, tile);
    std::ranges::sort(selector.chosen, {}, [&](const auto& tile) { return sight.distanceTo(tile->bounds); });
    return std::move(selector.chosen);
}

}  // namespace hw
