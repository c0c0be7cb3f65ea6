// The solver's speed beside a plain scalar loop of the same scheme, and its cost when little of the basin is wet.
// Usage: bench_solver [CELLS_ACROSS [ROUNDS]]

#include <fmt/core.h>

#include <chrono>
#include <string>

#include "solver/made_basin.hpp"
#include "solver/plain_loop.hpp"

int main(int argc, char** argv) {
    using namespace hw;
    const int across = argc > 1 ? std::stoi(argv[1]) : 1000, rounds = argc > 2 ? std::stoi(argv[2]) : 5;
    constexpr int steps = 20;
    // A round lake with waves on it, which covers that share of the basin.
    const auto lake = [&](double share) {
        const auto bed = [&](glm::dvec2 p) {
            return roughGround(p) + (glm::length(p / (10.0 * across) - 0.5) < std::sqrt(share / 3.1416) ? -10 : 10);
        };
        return MadeBasin(
            across, across, 10, bed, [](glm::dvec2 p) { return std::sin(p.x / 90 + p.y / 140); }, 0.03F);
    };
    const MadeBasin whole = lake(9), tenth = lake(0.1);
    PlainLoop plain(whole.basin, whole.water);
    const auto full = makeSolver(whole.basin, whole.water, Solver::BackEnd::Cpu);
    const auto sparse = makeSolver(tenth.basin, tenth.water, Solver::BackEnd::Cpu);
    const auto compute = makeSolver(whole.basin, whole.water, Solver::BackEnd::Gpu);
    const std::array<std::pair<std::string, std::function<int()>>, 4> cases{
        {{"A plain scalar loop", [&] { return plain.advance(1e4, steps); }},
         {"On " + full->device(), [&] { return full->advance({1e4}, steps).steps; }},
         {"The same, a tenth wet", [&] { return sparse->advance({1e4}, steps).steps; }},
         {"On " + compute->device(), [&] { return compute->advance({1e4}, steps / 4).steps; }}}};
    std::array<double, 4> best{1e9, 1e9, 1e9, 1e9};
    for (int round = 0; round < rounds; ++round) {
        for (std::size_t i = 0; i < cases.size(); ++i) {
            const auto start = std::chrono::steady_clock::now();
            const int done = cases[i].second();
            const std::chrono::duration<double> taken = std::chrono::steady_clock::now() - start;
            best[i] = std::min(best[i], taken.count() / done);
        }
    }
    for (std::size_t i = 0; i < cases.size(); ++i) {
        fmt::print("{:45} {:8.2f} ms a step {:8.1f} million cells of the basin a second\n", cases[i].first,
                   1000 * best[i], 1e-6 * across * across / best[i]);
    }
    fmt::print(
        "{:.1f} times the plain loop (5 required). A tenth wet costs {:.3f} of the whole (under 0.2 required).\n",
        best[0] / best[1], best[2] / best[1]);
    return best[0] / best[1] >= 5 && best[2] / best[1] < 0.2 ? 0 : 1;
}
