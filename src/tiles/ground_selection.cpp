#include "tiles/ground_selection.hpp"

#include <algorithm>

namespace hw {
namespace {

/// Triangles closer to the heights than this are never refined.
constexpr double closeEnoughM = 0.004;
/// Roofs are painted on pages at least this coarse. Where finer ones are used, the buildings themselves are drawn.
constexpr double paintRoofsFromM = 2.4;

ColourTile makeColourTile(const Scene& scene, const SampleGrid& page, GroundLayers layers) {
    ColourTile tile;
    if (!layers.imagery && page.spacing < paintRoofsFromM) return tile;
    tile.colours = layers.imagery ? scene.imagery->sample(page) : std::vector<Rgba>(page.count());
    if (layers.buildings && page.spacing >= paintRoofsFromM) scene.buildings->paint(page, tile.colours);
    if (std::ranges::all_of(tile.colours, [](Rgba colour) { return colour.a == 0; })) return {};
    return tile;
}

class Selector {
public:
    Selector(TileStore& store, const Scene& scene, const TileGrid& grid, const Sight& sight, GroundLayers layers,
             double waterTop)
        : store_(store),
          scene_(scene),
          grid_(grid),
          sight_(sight),
          layers_{layers.imagery && scene.imagery, layers.buildings && scene.buildings},
          waterTop_(waterTop) {}

    GroundSelection select() {
        const TileKey root{.kind = TileKey::Kind::Terrain};
        if (const auto tile = terrain(root, sight_.need)) {
            if (!tile->bounds.empty()) chosen_.heightRange = {tile->bounds.min.z, tile->bounds.max.z};
            visitTerrain(root, tile);
            if (layers_.imagery || layers_.buildings) visitColour(root, tile->bounds);
        }
        std::ranges::sort(chosen_.meshes, {}, [&](const auto& tile) { return sight_.distanceTo(tile->bounds); });
        return std::move(chosen_);
    }

private:
    std::shared_ptr<const TerrainTile> terrain(const TileKey& key, Urgency::Need need) {
        return store_.get<TerrainTile>(
            key, {need, static_cast<double>(key.level)},
            [&scene = scene_, grid = grid_, key] { return makeTerrainTile(scene, grid, key); });
    }

    /// Where the ground in `key`, or the water over it, can be, if the ground keeps within the heights of `known`.
    Box3 reach(const TileKey& key, const Box3& known) const {
        if (known.empty()) return {};
        // Coarse samples smooth over peaks and pits.
        const double hidden = grid_.spacing(key.level);
        return extrude(grid_.square(key).intersection(scene_.bounds), known.min.z - hidden,
                       std::max(known.max.z + hidden, waterTop_));
    }

    bool wantsChildren(const TileKey& key, const TerrainTile& tile) const {
        if (key.level + 1 >= PAGE_LEVELS) return false;
        if (tile.hasFinerData &&
            grid_.spacing(key.level) > sight_.distanceTo(reach(key, tile.bounds)) * sight_.detail.heightSample) {
            return true;
        }
        return tile.errorM > std::max(closeEnoughM, sight_.distanceTo(tile.bounds) * sight_.detail.pixel) &&
               sight_.view.maySee(tile.bounds.grown(tile.errorM + grid_.spacing(key.level)));
    }

    void visitTerrain(const TileKey& key, const std::shared_ptr<const TerrainTile>& tile) {
        if (!sight_.nearlySees(reach(key, tile->bounds))) return;
        // A page finer than shaders ask for may lie beyond the table's window.
        const bool lookedUp =
            key.level == 0 ||
            grid_.spacing(key.level - 1) > sight_.distanceTo(reach(key, tile->bounds)) * sight_.detail.heightSample;
        if (lookedUp && !tile->heights.empty()) chosen_.heights.push_back({key, tile});
        bounds_[key] = tile->bounds;

        bool refined = wantsChildren(key, *tile);
        std::array<std::shared_ptr<const TerrainTile>, 4> children;
        for (int quadrant = 0, count = refined ? 4 : 0; quadrant < count; ++quadrant) {
            const Box3 box = reach(key.child(quadrant), tile->bounds);
            if (sight_.nearlySees(box)) {
                children[quadrant] = terrain(key.child(quadrant), sight_.need);
                refined = refined && children[quadrant];
            } else if (sight_.live && !box.empty()) {
                terrain(key.child(quadrant), Urgency::Need::Idle);
            }
        }
        if (!refined) {
            if (!tile->indices.empty() && sight_.view.maySee(tile->bounds)) chosen_.meshes.push_back(tile);
            return;
        }
        for (int quadrant = 0; quadrant < 4; ++quadrant) {
            if (children[quadrant]) visitTerrain(key.child(quadrant), children[quadrant]);
        }
    }

    /// The finest that groundPicture() in shaders/include/pages.glsl is likely to ask for: coarser at a slant. Where
    /// the ground is steeper than its relief suggests, it makes do with this.
    double colourSpacingFor(const Box3& box, const Box3& known) const {
        const double distance = sight_.distanceTo(box);
        const double drop =
            std::max(std::abs(sight_.view.eye.z - known.min.z), std::abs(sight_.view.eye.z - known.max.z));
        const double slope = 3 * known.size().z / std::max(known.size().x, known.size().y);
        const double facing = std::min(drop / std::max(distance, 1e-9) + slope + 0.02, 1.0);
        return distance *
               std::max(sight_.detail.colourSample, COLOUR_FOOTPRINTS * sight_.detail.shadedSample / std::sqrt(facing));
    }

    /// `key` names the terrain's tile for the square.
    void visitColour(const TileKey& key, Box3 known) {
        if (const auto found = bounds_.find(key); found != bounds_.end()) known = found->second;
        const Box3 box = reach(key, known);
        if (!sight_.nearlySees(box)) return;

        const Box2 square = grid_.square(key);
        const GroundLayers here{layers_.imagery && scene_.imagery->bounds().overlaps(square),
                                layers_.buildings && footprint(scene_.buildings->bounds()).overlaps(square)};
        if (!here.imagery && !here.buildings) return;

        const TileKey colourKey{.kind = TileKey::Kind::Colour,
                                .level = key.level,
                                .index = key.index,
                                .variant = (here.imagery ? 1U : 0U) + (here.buildings ? 2U : 0U)};
        const auto tile = store_.get<ColourTile>(
            colourKey, {sight_.need, key.level + 0.5},
            [&scene = scene_, page = grid_.page(key), here] { return makeColourTile(scene, page, here); });
        if (tile) chosen_.colours.push_back({key, tile});

        // Painted roofs always have a finer page without them. Where there are none, there is nothing finer.
        const double spacing = grid_.spacing(key.level);
        const bool hasFiner = (here.imagery && spacing > scene_.imagery->resolution() * 1.02) ||
                              (here.buildings && spacing >= paintRoofsFromM && tile && !tile->colours.empty());
        if (!hasFiner || key.level + 1 >= PAGE_LEVELS || spacing <= colourSpacingFor(box, known)) return;
        for (int quadrant = 0; quadrant < 4; ++quadrant) visitColour(key.child(quadrant), known);
    }

    TileStore& store_;
    const Scene& scene_;
    const TileGrid& grid_;
    const Sight& sight_;
    GroundLayers layers_;
    double waterTop_;
    std::unordered_map<TileKey, Box3, TileKey::Hash> bounds_;  ///< of the terrain tiles that were visited
    GroundSelection chosen_;
};

}  // namespace

GroundSelection selectGround(TileStore& store, const Scene& scene, const TileGrid& grid, const Sight& sight,
                             GroundLayers layers, double waterTop) {
    return Selector(store, scene, grid, sight, layers, waterTop).select();
}

}  // namespace hw
