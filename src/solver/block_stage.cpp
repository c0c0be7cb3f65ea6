#include "solver/block_stage.hpp"

#include <algorithm>
#include <cstring>

namespace hw {
namespace {

using namespace sw;

constexpr int halo = 2;
constexpr int side = SW_BLOCK + 2 * halo;
constexpr int firstCell = halo * side + halo;

/// A block and its halo. Loops along x run straight through its rows, and what they make of the seams is not used.
using Sheet = std::array<float, std::size_t{side} * side>;

/// The corners are never used for a result, and are zeros only so that they cost no time.
void gather(const BlockField& own, std::ptrdiff_t blockBytes, int across, Sheet& sheet) {
    const auto neighbour = [&](int blocks) {
        return reinterpret_cast<const float*>(reinterpret_cast<const char*>(own.data()) + blocks * blockBytes);
    };
    const auto copy = [&](int to, const float* from, int first, std::size_t count) {
        std::memcpy(&sheet[to], from + first, count * sizeof(float));
    };
    for (int row = 0; row < halo; ++row) {
        for (const int end : {row * side, (halo + SW_BLOCK + row) * side})
            sheet[end] = sheet[end + 1] = sheet[end + side - 2] = sheet[end + side - 1] = 0;
        copy(row * side + halo, neighbour(-across), (SW_BLOCK - halo + row) * SW_BLOCK, SW_BLOCK);
        copy((halo + SW_BLOCK + row) * side + halo, neighbour(across), row * SW_BLOCK, SW_BLOCK);
    }
    for (int row = 0; row < SW_BLOCK; ++row) {
        const int start = (halo + row) * side;
        copy(start, neighbour(-1), (row + 1) * SW_BLOCK - halo, halo);
        copy(start + halo, own.data(), row * SW_BLOCK, SW_BLOCK);
        copy(start + halo + SW_BLOCK, neighbour(1), row * SW_BLOCK, halo);
    }
}

/// The slopes and fluxes along one axis. A flux stands at the cell before its face.
template <int Next>
struct Sweep {
    Sheet slopeH, slopeW, slopeU, slopeV, mass, pushBefore, pushAfter, across;

    /// The block's cells, with one more before and `after` more after along the axis.
    template <class Visit>
    static void forEach(int after, const Visit& visit) {
        if constexpr (Next == 1) {
            for (int i = halo * side; i < (halo + SW_BLOCK) * side; ++i) visit(i);
        } else {
            for (int row = -1; row < SW_BLOCK + after; ++row) {
#pragma GCC unroll 1
                for (int column = 0; column < SW_BLOCK; ++column) visit(firstCell + row * side + column);
            }
        }
    }

    void run(const Sheet& h, const Sheet& u, const Sheet& v, const Sheet& bed, const Sheet& sill, float fastest) {
        const auto cell = [&](int i) { return SwCell{h[i], u[i], v[i]}; };
        const auto link = [&](int i) { return SwLink{bed[i + Next] - bed[i], sill[i]}; };
        const auto slope = [&](int i) { return SwSlope{slopeH[i], slopeW[i], slopeU[i], slopeV[i]}; };
        for (Sheet* sheet : {&slopeH, &slopeW, &slopeU, &slopeV}) (*sheet)[std::size_t{halo + SW_BLOCK} * side] = 0;
        forEach(1, [&](int i) {
            const SwSlope made = swSlope(cell(i - Next), cell(i), cell(i + Next), link(i - Next), link(i));
            slopeH[i] = made.h;
            slopeW[i] = made.w;
            slopeU[i] = made.u;
            slopeV[i] = made.v;
        });
        forEach(0, [&](int i) {
            const SwFlux made = swFlux(cell(i), slope(i), cell(i + Next), slope(i + Next), link(i), fastest);
            mass[i] = made.mass;
            pushBefore[i] = made.pushBefore;
            pushAfter[i] = made.pushAfter;
            across[i] = made.across;
        });
    }

    SwFlux at(int i) const {
        return {mass[i], pushBefore[i], pushAfter[i], across[i]};
    }
};

// Floats that are not negative have the order of their bits, and the greatest of integers is vectorised.
void raise(std::int32_t& greatest, float value) {
    greatest = std::max(greatest, std::bit_cast<std::int32_t>(value));
}

BlockStage::Outcome compute(const BlockStage& stage) {
    Sheet h, u, v, bed, sillX, sillY;
    gather(stage.from->h, sizeof(BlockWater), stage.across, h);
    gather(stage.from->qx, sizeof(BlockWater), stage.across, u);
    gather(stage.from->qy, sizeof(BlockWater), stage.across, v);
    gather(stage.ground->bed, sizeof(BlockGround), stage.across, bed);
    gather(stage.ground->sillX, sizeof(BlockGround), stage.across, sillX);
    gather(stage.ground->sillY, sizeof(BlockGround), stage.across, sillY);
    std::int32_t deepest = 0, fastest = 0;
    for (std::size_t i = 0; i < h.size(); ++i) {
        const SwCell cell = swAlongX({h[i], u[i], v[i]});
        h[i] = cell.h;
        u[i] = cell.u;
        v[i] = cell.v;
        raise(deepest, cell.h);
    }

    const float dt = stage.clock.dt, dtPerCell = dt / stage.clock.cellM, drop = stage.clock.drop;
    const BlockField& roughness = stage.ground->roughness;
    BlockWater next;
    if (deepest == 0) {
        next = {stage.from->h};
    } else {
        Sweep<1> x;
        Sweep<side> y;
        x.run(h, u, v, bed, sillX, 0.25F / dtPerCell);
        y.run(h, v, u, bed, sillY, 0.25F / dtPerCell);
        for (int row = 0; row < SW_BLOCK; ++row) {
#pragma GCC unroll 1
            for (int column = 0; column < SW_BLOCK; ++column) {
                const int i = firstCell + row * side + column, cell = row * SW_BLOCK + column;
                next.set(cell, swAdvanced(stage.from->at(cell), x.at(i - 1), x.at(i), y.at(i - side), y.at(i),
                                          x.slopeW[i], y.slopeW[i], roughness[cell], dt, dtPerCell));
            }
        }
    }
    for (int cell = 0; stage.second && cell < SW_BLOCK_CELLS; ++cell) {
        const SwWater mean = swMean(stage.to->at(cell), next.at(cell), roughness[cell] >= 0 ? drop : 0);
        next.set(cell, mean);
        const float speed = swSignalSpeed(mean);
        raise(fastest, roughness[cell] >= 0 ? speed : 0);
    }
    deepest = 0;
    for (const float depth : next.h) raise(deepest, depth);
    *stage.to = next;
    return {std::bit_cast<float>(deepest) > SW_DRY_M, std::bit_cast<float>(fastest)};
}

#if defined(__x86_64__)
[[gnu::target("avx2,fma"), gnu::flatten]] BlockStage::Outcome computeWide(const BlockStage& stage) {
    return compute(stage);
}
#endif

}  // namespace

[[gnu::flatten]] BlockStage::Outcome BlockStage::run() const {
#if defined(__x86_64__)
    if (__builtin_cpu_supports("avx2") && __builtin_cpu_supports("fma")) return computeWide(*this);
#endif
    return compute(*this);
}

}  // namespace hw
