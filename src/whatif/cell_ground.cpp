#include "whatif/cell_ground.hpp"

#include <tbb/parallel_for.h>

#include <algorithm>
#include <array>
#include <cmath>

namespace hw {
namespace {

constexpr int mostSamplesAcross = 7;
/// A lower bank is the ground's own roughness.
constexpr float leastBankM = 0.1F;

/// Two cells side by side, with their samples `along` and `across` apart in memory.
struct CellPair {
    const float* corner;
    std::ptrdiff_t along;
    std::ptrdiff_t across;
    int samples;

    float at(int length, int width) const { return corner[length * along + width * across]; }

    /// The highest ground on the straight way between their centres.
    float straightPass() const {
        float highest = -INFINITY;
        for (int i = 0; i <= samples; ++i) highest = std::fmax(highest, at(samples / 2 + i, samples / 2));
        return highest;
    }

    /// The same on the lowest way that stays within them, which goes round a mound but not round a bank.
    float lowestPass() const {
        constexpr int stride = mostSamplesAcross + 2;
        std::array<float, std::size_t{stride} * (2 * mostSamplesAcross + 2)> passes;
        passes.fill(INFINITY);
        const auto indexOf = [](int length, int width) { return (length + 1) * stride + width + 1; };
        passes[indexOf(samples / 2, samples / 2)] = at(samples / 2, samples / 2);
        for (bool lowered = true; std::exchange(lowered, false);) {
            for (int i = 0; i < 2 * samples * samples; ++i) {
                const int index = indexOf(i / samples, i % samples);
                const float beside =
                    std::min({passes[index - 1], passes[index + 1], passes[index - stride], passes[index + stride]});
                const float pass = std::max(at(i / samples, i % samples), beside);
                if (!(pass < passes[index])) continue;
                passes[index] = pass;
                lowered = true;
            }
        }
        return passes[indexOf(samples + samples / 2, samples / 2)];
    }
};

/// NaN if the centre has no ground.
float meanOf(const float* corner, std::ptrdiff_t stride, int samples) {
    if (std::isnan(corner[samples / 2 * (stride + 1)])) return NAN;
    double sum = 0, count = 0;
    for (int i = 0; i < samples * samples; ++i) {
        const float height = corner[i / samples * stride + i % samples];
        if (std::isnan(height)) continue;
        sum += height;
        ++count;
    }
    return static_cast<float>(sum / count);
}

}  // namespace

void layTerrain(const Terrain& terrain, Basin& basin) {
    const SampleGrid& grid = basin.grid;
    // An odd number, so that one lies at the centre.
    const int samples = static_cast<int>(std::min<double>(std::ceil(grid.spacing / terrain.lattice().spacing - 0.01),
                                                          mostSamplesAcross)) |
                        1;
    basin.bed.resize(grid.count());
    basin.crests.assign(grid.count(), glm::vec2(NAN));
    constexpr int side = 64;
    const int across = (grid.columns + side - 1) / side;
    tbb::parallel_for(0, across * ((grid.rows + side - 1) / side), [&](int square) {
        const glm::ivec2 first = glm::ivec2(square % across, square / across) * side;
        // With one more cell each way, for the faces toward the next squares.
        const glm::ivec2 size = glm::min(glm::ivec2(side + 1), glm::ivec2(grid.columns, grid.rows) - first);
        const double spacing = grid.spacing / samples;
        const std::ptrdiff_t stride = size.x * samples;
        const std::vector<float> fine = terrain.sample(
            {grid.point(first.x, first.y) - spacing * (samples - 1) / 2, spacing, size.x * samples, size.y * samples});
        for (int i = 0; i < std::min(size.y, side) * side; ++i) {
            const glm::ivec2 cell(i % side, i / side);
            if (cell.x >= size.x) continue;
            const float* const corner = &fine[(cell.y * stride + cell.x) * samples];
            const std::size_t index = static_cast<std::size_t>(first.y + cell.y) * grid.columns + first.x + cell.x;
            basin.bed[index] = meanOf(corner, stride, samples);
            for (int axis = 0; axis < 2 && samples > 1; ++axis) {
                if (cell[axis] + 1 == size[axis]) continue;
                const CellPair pair{corner, axis == 0 ? 1 : stride, axis == 0 ? stride : 1, samples};
                const float least =
                    std::max(meanOf(corner + samples * pair.along, stride, samples), basin.bed[index]) + leastBankM;
                const float pass = pair.straightPass() > least ? pair.lowestPass() : -INFINITY;
                if (pass > least && std::isfinite(pass)) basin.crests[index][axis] = pass;
            }
        }
    });
}

}  // namespace hw
