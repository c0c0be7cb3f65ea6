#include "tiles/wave_selection.hpp"

#include <algorithm>

namespace hw {
namespace {

/// Waves come after everything that they lie on.
constexpr double waveOrder = 100;

struct FlowTile : Tile {
    explicit FlowTile(FlowQuadtree made) : tree(std::move(made)) {}

    std::size_t bytes() const override { return tree.bytes(); }

    FlowQuadtree tree;
};

struct Selector {
    const Sight& sight;
    glm::dvec2 origin;
    double length;
    std::vector<glm::ivec2> found;

    /// Whether the octave can show anywhere in the box, by the rule of waveFootprint() in shaders/include/waves.glsl.
    bool shows(const Box3& box) const {
        if (box.empty()) return false;
        const double distance = sight.distanceTo(box);
        const double drop = std::max(std::abs(box.min.z - sight.view.eye.z), std::abs(box.max.z - sight.view.eye.z));
        const double sine = std::clamp<double>(drop / std::max(distance, 1e-9), WAVE_LEAST_SINE, 1);
        return distance * sight.detail.wavePixel / std::sqrt(sine) * WAVE_FADE_PIXELS < length &&
               sight.view.maySee(box);
    }

    /// Finds the tiles from `low` to `high`, both included, that `water` needs.
    void search(glm::ivec2 low, glm::ivec2 high, const Box3& water) {
        const double side = length * WAVE_TILE_POINTS;
        // A point's patch reaches a wavelength each way, and a triangle in sight may have corners a little further out.
        const Box2 area = Box2{origin + glm::dvec2(low) * side, origin + glm::dvec2(high + 1) * side}.grown(2 * length);
        if (!shows(extrude(area, water.min.z, water.max.z).intersection(water))) return;
        if (low == high) {
            found.push_back(low);
            return;
        }
        const int axis = high.x - low.x > high.y - low.y ? 0 : 1;
        glm::ivec2 firstHigh = high;
        glm::ivec2 secondLow = low;
        firstHigh[axis] = low[axis] + (high[axis] - low[axis]) / 2;
        secondLow[axis] = firstHigh[axis] + 1;
        search(low, firstHigh, water);
        search(secondLow, high, water);
    }

    void add(const Box3& water) {
        if (!shows(water)) return;
        const double side = length * WAVE_TILE_POINTS;
        const Box2 area = footprint(water).grown(2 * length);
        search(glm::ivec2(glm::floor((area.min - origin) / side)), glm::ivec2(glm::floor((area.max - origin) / side)),
               water);
    }
};

std::shared_ptr<const WaveTile> get(TileStore& store, const Flood& flood, Urgency::Need need, const StepPair& steps,
                                    const WaveTileAddress& address) {
    const Urgency urgency{need, waveOrder - address.octave};
    const auto flow = store.get<FlowTile>({TileKey::Kind::Flow, address.octave, address.index}, urgency,
                                          [&flood, address] { return flowUnder(flood.mesh(), address); });
    if (!flow) return nullptr;
    const TileKey key = stepsKey(TileKey::Kind::Waves, address.octave, address.index, steps);
    return store.get<WaveTile>(key, urgency, [&flood, flow, address, steps] {
        WaveTile tile;
        tile.points = steerWaves(flood, flow->tree, address, *flood.step(steps.before), *flood.step(steps.after));
        return tile;
    });
}

}  // namespace

std::vector<ChosenWaves> selectWaves(TileStore& store, const Flood& flood, const Sight& sight, const StepPair& steps,
                                     const WaterSelection& water) {
    std::vector<ChosenWaves> chosen;
    for (int octave = 0; octave < WAVE_OCTAVES; ++octave) {
        Selector selector{sight, flood.mesh().origin(), WaveOctave::number(octave).lengthM};
        for (const auto& tile : water.tiles) selector.add(tile->bounds.grown(highestWaveM()));
        std::vector<glm::ivec2>& found = selector.found;
        std::ranges::sort(found, {}, [](const glm::ivec2& index) { return std::pair(index.y, index.x); });
        found.erase(std::unique(found.begin(), found.end()), found.end());
        for (const glm::ivec2& index : found) {
            chosen.push_back({{octave, index}, steps.before, get(store, flood, sight.need, steps, {octave, index})});
        }
    }
    return chosen;
}

}  // namespace hw
