#pragma once

#include <array>

#include "solver/scheme.hpp"

namespace hw {

using BlockField = std::array<float, SW_BLOCK_CELLS>;

struct alignas(64) BlockWater {
    BlockField h, qx, qy;

    sw::SwWater at(int cell) const { return {h[cell], qx[cell], qy[cell]}; }
    void set(int cell, sw::SwWater water) {
        h[cell] = water.h;
        qx[cell] = water.qx;
        qy[cell] = water.qy;
    }
};

struct alignas(64) BlockGround {
    BlockField bed, sillX, sillY, roughness;
};

/// One of a step's two stages, for one block. The pointers lie in arrays of blocks that are `across` wide.
struct BlockStage {
    const BlockWater* from;
    const BlockGround* ground;
    BlockWater* to;  ///< at the second stage, it holds the step's start
    int across;
    bool second;
    const sw::SwClock& clock;

    struct Outcome {
        bool wet = false;
        float speed = 0;  ///< at the second stage
    };
    /// With the widest vectors that the processor has.
    Outcome run() const;
};

}  // namespace hw
