#include "tiles/mirror_level.hpp"

namespace hw {
namespace {

/// The level is looked up again each time that the eye enters another square of this side.
constexpr double squareM = 24;
/// Puddles shallower than this are passed over, if there is deeper water anywhere.
constexpr float puddleM = 0.2F;

struct LevelTile : Tile {
    glm::vec2 levels;  ///< at both steps; NaN if all is dry

    std::size_t bytes() const override { return 0; }
};

float levelNear(const IndexedMesh& mesh, const FloodStep& step, glm::dvec2 point) {
    float level = std::numeric_limits<float>::quiet_NaN();
    double nearest = std::numeric_limits<double>::infinity();
    const double furthest = mesh.bounds().distanceTo(point) + 2 * mesh.side();
    double radius = squareM;
    do {
        radius *= 2;
        mesh.walk(Box2{point, point}.grown(radius), [&](const IndexedMesh::Cell& cell) {
            for (std::uint32_t node = cell.firstNode; cell.firstChild == 0 && node < cell.endNode; ++node) {
                const double penalty = step.level[node] - mesh.bed()[node] < puddleM ? furthest : 0;
                const double distance = glm::distance(mesh.nodes()[node], point) + penalty;
                if (!step.wet(node) || distance >= nearest) continue;
                nearest = distance;
                level = step.level[node];
            }
            return true;
        });
    } while (nearest > radius && radius < furthest);
    return level;
}

}  // namespace

std::optional<double> selectMirrorLevel(TileStore& store, const Flood& flood, const Sight& sight,
                                        const StepPair& steps) {
    const glm::dvec2 eye = glm::clamp(glm::dvec2(sight.view.eye), flood.bounds().min, flood.bounds().max);
    const glm::ivec2 square((eye - flood.bounds().min) / squareM);
    const auto tile =
        store.get<LevelTile>(stepsKey(TileKey::Kind::Level, 0, square, steps), {sight.need}, [&flood, square, steps] {
            const glm::dvec2 centre = flood.bounds().min + (glm::dvec2(square) + 0.5) * squareM;
            LevelTile made;
            made.levels = {levelNear(flood.mesh(), *flood.step(steps.before), centre),
                           levelNear(flood.mesh(), *flood.step(steps.after), centre)};
            return made;
        });
    if (!tile || std::isnan(tile->levels.x + tile->levels.y)) return std::nullopt;
    return glm::mix(tile->levels.x, tile->levels.y, steps.fraction);
}

}  // namespace hw
