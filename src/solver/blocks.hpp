#pragma once

#include <span>

#include "solver/scheme.hpp"
#include "solver/solver.hpp"

namespace hw {

/// A basin as both back ends hold it: block after block, each row by row. A ring of blocks that are never active lies
/// round it, so that every active block has all its neighbours.
struct Blocks {
    /// A cell's bed, the sills on its east and north sides, and its roughness, which is negative outside the basin.
    using Ground = glm::vec4;

    explicit Blocks(const Basin& basin);

    std::size_t count() const { return static_cast<std::size_t>(size.x) * size.y; }
    /// Of a cell of the basin, or of one just outside it.
    int indexOf(glm::ivec2 cell) const;
    int indexOf(std::size_t cell) const { return indexOf(glm::ivec2(cell % grid.columns, cell / grid.columns)); }

    /// Depth and flow, and a spare number.
    std::vector<glm::vec4> pack(const BasinWater& water) const;
    BasinWater unpack(std::span<const glm::vec4> packed) const;
    /// For each block, 0 if it holds water, -1 if not, and SW_ALWAYS_WET if it has a port.
    std::vector<int> wetness(std::span<const glm::vec4> packed) const;
    static float fastestIn(std::span<const glm::vec4> packed);

    /// Readies the ports and the clock for a span.
    void begin(const Forcing& forcing);
    /// What they say at its end. `firstStep` is the clock's when it began.
    Solver::Stride end(const Forcing& forcing, int firstStep, double blockUpdates, float speed) const;

    SampleGrid grid;
    glm::ivec2 size;
    std::vector<Ground> ground;
    std::vector<sw::SwPort> ports;  ///< the openings, and then the sources
    std::size_t openings = 0;
    std::size_t openCells = 0;
    sw::SwClock clock{};
};

std::unique_ptr<Solver> makeCpuSolver(Blocks blocks, const BasinWater& water, bool yields);
/// Null if `onlyIfQuick` and there is no real GPU with room for it.
std::unique_ptr<Solver> makeGpuSolver(const Blocks& blocks, const BasinWater& water, bool onlyIfQuick);

}  // namespace hw
