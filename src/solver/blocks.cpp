#include "solver/blocks.hpp"

#include <algorithm>

namespace hw {
namespace {

constexpr int margin = SW_BLOCK + 1;

}  // namespace

Blocks::Blocks(const Basin& basin)
    : grid(basin.grid),
      size((glm::ivec2(grid.columns, grid.rows) + 2 * margin + SW_BLOCK - 1) / SW_BLOCK),
      ground(count() * SW_BLOCK_CELLS, {0, SW_WALL, SW_WALL, -1}),
      openings(basin.openings.size()) {
    for (std::size_t cell = 0; cell < grid.count(); ++cell) {
        const float bed = basin.bed[cell];
        if (std::isnan(bed)) continue;
        ++openCells;
        const auto sill = [&](int axis, bool atEdge, std::size_t next) {
            if (atEdge || std::isnan(basin.bed[next])) return SW_WALL;
            const float crest = basin.crests.empty() ? NAN : basin.crests[cell][axis];
            return crest > std::max(bed, basin.bed[next]) ? crest - bed : SW_NO_SILL;
        };
        ground[indexOf(cell)] = {bed, sill(0, (cell + 1) % grid.columns == 0, cell + 1),
                                 sill(1, cell + grid.columns >= grid.count(), cell + grid.columns),
                                 SW_GRAVITY * basin.manning[cell] * basin.manning[cell]};
    }
    for (const Basin::Opening& opening : basin.openings) {
        const glm::ivec2 at(opening.cell % grid.columns, opening.cell / grid.columns);
        const int inner = indexOf(at), outer = indexOf(at + opening.outward);
        // A free edge has the ground go on falling, or water would pile up before it.
        const Ground& behind = ground[indexOf(at - opening.outward)];
        const float fall = opening.free && behind.w >= 0 ? std::max(behind.x - ground[inner].x, 0.0F) : 0;
        ground[outer].x = ground[inner].x - fall;
        ground[opening.outward.x + opening.outward.y > 0 ? inner : outer][opening.outward.x != 0 ? 1 : 2] = SW_NO_SILL;
        const glm::vec2 inward(-opening.outward);
        ports.push_back({outer, inner, opening.free ? SW_FREE_PORT : SW_LEVEL_PORT, inward.x, inward.y});
    }
    for (const std::size_t cell : basin.sources) ports.push_back({indexOf(cell), indexOf(cell), SW_SOURCE_PORT});
    clock.cellM = static_cast<float>(grid.spacing);
}

int Blocks::indexOf(glm::ivec2 cell) const {
    const glm::ivec2 block = (cell + margin) / SW_BLOCK, within = (cell + margin) % SW_BLOCK;
    return (block.y * size.x + block.x) * SW_BLOCK_CELLS + within.y * SW_BLOCK + within.x;
}

std::vector<glm::vec4> Blocks::pack(const BasinWater& water) const {
    std::vector<glm::vec4> packed(ground.size());
    for (std::size_t cell = 0; cell < grid.count(); ++cell) {
        const int index = indexOf(cell);
        if (ground[index].w >= 0) packed[index] = {water.depth[cell], water.flow[cell], 0};
    }
    return packed;
}

BasinWater Blocks::unpack(std::span<const glm::vec4> packed) const {
    BasinWater water{std::vector<float>(grid.count()), std::vector<glm::vec2>(grid.count())};
    for (std::size_t cell = 0; cell < grid.count(); ++cell) {
        const int index = indexOf(cell);
        if (ground[index].w < 0) continue;
        water.depth[cell] = packed[index].x;
        water.flow[cell] = {packed[index].y, packed[index].z};
    }
    return water;
}

std::vector<int> Blocks::wetness(std::span<const glm::vec4> packed) const {
    std::vector<int> wetAt(count(), -1);
    for (std::size_t index = 0; index < packed.size(); ++index) {
        if (packed[index].x > SW_DRY_M) wetAt[index / SW_BLOCK_CELLS] = 0;
    }
    for (const sw::SwPort& port : ports) wetAt[port.cell / SW_BLOCK_CELLS] = SW_ALWAYS_WET;
    return wetAt;
}

float Blocks::fastestIn(std::span<const glm::vec4> packed) {
    float fastest = 0;
    for (const glm::vec4& water : packed) fastest = std::max(fastest, sw::swSignalSpeed({water.x, water.y, water.z}));
    return fastest;
}

void Blocks::begin(const Forcing& forcing) {
    // Forcing that is no number would allow no step, and so never end. As one that is merely absurd, it breaks the
    // water where it enters, which names the place.
    const auto bounded = [](glm::vec2 given) {
        const glm::vec2 absurd(1e12F);
        return glm::mix(absurd, given, glm::lessThan(glm::abs(given), absurd));
    };
    const glm::vec2 rain = bounded(forcing.rain);
    float deepest = 0, filling = std::max(rain.x, rain.y);
    for (std::size_t i = 0; i < ports.size(); ++i) {
        sw::SwPort& port = ports[i];
        const glm::vec2 values =
            bounded(i < openings ? forcing.levels[i] - ground[port.cell].x : forcing.inflows[i - openings]);
        port.first = values.x;
        port.last = values.y;
        port.gained = 0;
        if (port.kind == SW_LEVEL_PORT) deepest = std::max({deepest, values.x, values.y});
        if (port.kind == SW_SOURCE_PORT) filling = std::max({filling, values.x, values.y});
    }
    // Dry ground sets no limit of its own, so the water that a step brings must keep to it too.
    const float reach = SW_COURANT * clock.cellM;
    clock.longestStep = std::min(reach / std::sqrt(SW_GRAVITY * std::max(deepest, 1e-12F)),
                                 std::cbrt(reach * reach / (SW_GRAVITY * std::max(filling, 1e-20F))));
    clock.span = static_cast<float>(forcing.seconds);
    clock.firstRain = rain.x;
    clock.lastRain = rain.y;
    clock.elapsed = clock.dt = clock.rained = 0;
}

Solver::Stride Blocks::end(const Forcing& forcing, int firstStep, double blockUpdates, float speed) const {
    const double area = grid.spacing * grid.spacing;
    Solver::Stride stride{clock.elapsed == clock.span ? forcing.seconds : clock.elapsed,
                          clock.step - firstStep,
                          blockUpdates * SW_BLOCK_CELLS,
                          {.rain = area * clock.rained * static_cast<double>(openCells)},
                          speed >= SW_BROKEN};
    for (const sw::SwPort& port : ports)
        (port.kind == SW_SOURCE_PORT ? stride.gains.inflows : stride.gains.edges) += area * port.gained;
    return stride;
}

std::unique_ptr<Solver> makeSolver(const Basin& basin, const BasinWater& water, Solver::BackEnd backEnd, bool yields) {
    Blocks blocks(basin);
    auto solver =
        backEnd == Solver::BackEnd::Cpu ? nullptr : makeGpuSolver(blocks, water, backEnd == Solver::BackEnd::ByDevice);
    return solver ? std::move(solver) : makeCpuSolver(std::move(blocks), water, yields);
}

}  // namespace hw
