#pragma once

#include "tiles/water_selection.hpp"

namespace hw {

struct WaveTile : Tile {
    std::vector<std::uint32_t> points;  ///< as steerWaves() gives them

    std::size_t bytes() const override { return bytesOf(points); }
};

struct ChosenWaves {
    WaveTileAddress address;
    std::size_t step = 0;                  ///< the first of its two
    std::shared_ptr<const WaveTile> tile;  ///< null until it has been made
};

/// The parts of each octave's lattice where `water` is in sight and close enough for that octave to be seen.
std::vector<ChosenWaves> selectWaves(TileStore& store, const Flood& flood, const Sight& sight, const StepPair& steps,
                                     const WaterSelection& water);

}  // namespace hw
