#include <gtest/gtest.h>

#include <numbers>
#include <numeric>

#include "solver/made_basin.hpp"
#include "solver/plain_loop.hpp"

namespace hw {
namespace {

constexpr double g = 9.81;
constexpr int enough = 1000000;

double flat(glm::dvec2) {
    return 0;
}

double sumOf(const std::vector<float>& depths) {
    return std::accumulate(depths.begin(), depths.end(), 0.0);
}

/// As a share of the exact volume.
double errorOf(const MadeBasin& made, const std::vector<float>& depths, const MadeBasin::Formula& exact) {
    double error = 0, volume = 0;
    for (std::size_t cell = 0; cell < depths.size(); ++cell) {
        error += std::abs(depths[cell] - exact(made.centre(cell)));
        volume += exact(made.centre(cell));
    }
    return error / volume;
}

std::unique_ptr<Solver> solverOn(Solver::BackEnd backEnd, const MadeBasin& made) {
    setenv("HIGHWATER_VALIDATE", "1", 1);
    return makeSolver(made.basin, made.water, backEnd);
}

class Solves : public testing::TestWithParam<Solver::BackEnd> {
protected:
    BasinWater after(const MadeBasin& made, const Forcing& forcing) {
        const auto solver = solverOn(GetParam(), made);
        stride = solver->advance(forcing, enough);
        EXPECT_FALSE(stride.broken);
        EXPECT_EQ(stride.seconds, forcing.seconds);
        BasinWater water = solver->water();
        EXPECT_GE(std::ranges::min(water.depth), 0);
        return water;
    }

    Solver::Stride stride;
};

INSTANTIATE_TEST_SUITE_P(On, Solves, testing::Values(Solver::BackEnd::Cpu, Solver::BackEnd::Gpu),
                         [](const auto& each) { return each.param == Solver::BackEnd::Cpu ? "Cpu" : "Gpu"; });

TEST_P(Solves, ALakeOverRoughPartlyDryGroundStaysAtRestAtAnyAltitude) {
    for (const double altitude : {0, 3000}) {
        const MadeBasin made(
            44, 40, 2, [&](glm::dvec2 p) { return altitude + roughGround(p); },
            [&](glm::dvec2) { return altitude + 0.25; });
        ASSERT_GT(std::ranges::count(made.water.depth, 0), 400);
        const BasinWater water = after(made, {100});
        EXPECT_GT(stride.steps, 400);
        for (std::size_t cell = 0; cell < water.depth.size(); ++cell) {
            ASSERT_NEAR(water.depth[cell], made.water.depth[cell], 2e-6);
            ASSERT_LT(glm::length(water.flow[cell]), 1e-5);
        }
    }
}

TEST_P(Solves, AClosedBasinKeepsItsVolumeWhileItWetsAndDries) {
    const auto ground = [](glm::dvec2 p) { return glm::distance(p, {50, 40}) < 6 ? NAN : roughGround(p); };
    const MadeBasin made(
        44, 40, 2, ground, [](glm::dvec2 p) { return p.x + p.y < 45 ? 4 : -9; }, 0.02F);
    const BasinWater water = after(made, {80});
    EXPECT_GT(std::ranges::count_if(water.depth, [](float depth) { return depth > 0.01; }), 700);
    EXPECT_NEAR(sumOf(water.depth) / sumOf(made.water.depth), 1, 1e-6);
}

double ritter(glm::dvec2 p) {
    const double c = std::sqrt(g * 3), pace = std::clamp((p.x - 400) / 30, -c, 2 * c);
    return std::pow(2 * c - pace, 2) / (9 * g);
}

TEST_P(Solves, RittersDamBreakWhichFirstOrderMisses) {
    const MadeBasin made(1000, 2, 1, flat, [](glm::dvec2 p) { return p.x < 400 ? 3 : 0; });
    const double error = errorOf(made, after(made, {30}).depth, ritter);
    PlainLoop firstOrder(made.basin, made.water, true);
    firstOrder.advance(30, enough);
    std::printf("L1 error %.3f%%; at first order %.3f%%\n", 100 * error,
                100 * errorOf(made, firstOrder.depths(), ritter));
    EXPECT_LT(error, 0.002);
    EXPECT_GT(errorOf(made, firstOrder.depths(), ritter), 0.002);
}

TEST_P(Solves, StokersDamBreakAlongY) {
    // The middle state lies on both the rarefaction and the shock.
    const double c = std::sqrt(g * 3);
    const auto speedAt = [&](double h) { return 2 * (c - std::sqrt(g * h)); };
    double low = 1, middle = 3;
    while (middle - low > 1e-9) {
        const double h = (low + middle) / 2;
        (speedAt(h) > (h - 1) * std::sqrt(g / 2 * (1 / h + 1)) ? low : middle) = h;
    }
    const double shock = 200 + 20 * middle * speedAt(middle) / (middle - 1);
    const auto exact = [&](glm::dvec2 p) {
        return p.y > shock ? 1 : std::clamp(std::pow(2 * c - (p.y - 200) / 20, 2) / (9 * g), middle, 3.0);
    };
    const MadeBasin made(2, 400, 1, flat, [](glm::dvec2 p) { return p.y < 200 ? 3 : 1; });
    const std::vector<float> depths = after(made, {20}).depth;
    std::printf("L1 error %.3f%%\n", 100 * errorOf(made, depths, exact));
    EXPECT_LT(errorOf(made, depths, exact), 0.002);
    EXPECT_NEAR(depths[500], middle, 0.002);
    EXPECT_NEAR(std::ranges::count_if(depths, [&](float h) { return h > (1 + middle) / 2; }) / 2.0, shock, 1);
}

TEST_P(Solves, ThackersPlaneGoesRoundItsBowl) {
    constexpr double depth = 10, radius = 1000, offset = 300;
    const double omega = std::sqrt(2 * g * depth) / radius;
    const auto bowl = [&](glm::dvec2 p) { return depth * (std::pow(glm::length(p - 1500.0) / radius, 2) - 1); };
    const auto depthAt = [&](glm::dvec2 p, double time) {
        return std::max(0.0, -bowl(p - offset * glm::dvec2(std::cos(omega * time), std::sin(omega * time))));
    };
    MadeBasin made(100, 100, 30, bowl, [&](glm::dvec2 p) { return bowl(p) + depthAt(p, 0); });
    for (std::size_t cell = 0; cell < made.water.flow.size(); ++cell)
        made.water.flow[cell].y = static_cast<float>(made.water.depth[cell] * offset * omega);
    const double time = 1.25 * 2 * std::numbers::pi / omega;
    const double error = errorOf(made, after(made, {time}).depth, [&](glm::dvec2 p) { return depthAt(p, time); });
    std::printf("L1 error %.3f%%\n", 100 * error);
    EXPECT_LT(error, 0.02);
}

TEST_P(Solves, ASmoothWaveConvergesAtSecondOrder) {
    const auto bump = [](glm::dvec2 p, glm::dvec2 at, double width) {
        return std::exp(-std::pow(glm::distance(p, at) / width, 2));
    };
    std::vector<std::vector<float>> depths;
    for (const int cells : {48, 96, 192}) {
        const MadeBasin made(
            cells, cells, 100.0 / cells,
            [&](glm::dvec2 p) {
                return 0.5 * bump(p, {55, 45}, 15);
            },
            [&](glm::dvec2 p) {
                return 2 + 0.2 * bump(p, {48, 52}, 10);
            });
        depths.push_back(after(made, {3}).depth);
    }
    const auto change = [&](std::size_t coarse, std::size_t cells) {
        double sum = 0;
        for (std::size_t cell = 0; cell < cells * cells; ++cell) {
            const float* fine = &depths[coarse + 1][cell / cells * 4 * cells + cell % cells * 2];
            sum += std::abs(depths[coarse][cell] - (fine[0] + fine[1] + fine[2 * cells] + fine[2 * cells + 1]) / 4);
        }
        return sum / static_cast<double>(cells * cells);
    };
    const double order = std::log2(change(0, 48) / change(1, 96));
    std::printf("Order %.2f\n", order);
    EXPECT_GT(order, 1.8);
}

TEST_P(Solves, ARiverOnASlopeHasManningsNormalDepth) {
    // In the second, the bed falls by more than the depth in each cell.
    for (const auto& [slope, flow] : {std::pair(0.002, 1.0), {0.02, 0.02}}) {
        MadeBasin made(
            60, 2, 20, [fall = slope](glm::dvec2 p) { return -fall * p.x; }, [](glm::dvec2) { return -99; }, 0.035F);
        made.basin.sources = {0, 60};
        made.basin.openings = {{59, {1, 0}, true}, {119, {1, 0}, true}};
        const BasinWater water = after(made, {4000, {{}, {}}, {glm::vec2(flow / 20), glm::vec2(flow / 20)}});
        EXPECT_NEAR(water.depth[30] / std::pow(flow * 0.035 / std::sqrt(slope), 0.6), 1, 0.005);
        EXPECT_NEAR(water.flow[30].x / flow, 1, 0.005);
        EXPECT_NEAR(stride.gains.inflows / (flow * 40 * 4000), 1, 1e-4);
        EXPECT_NEAR(400 * sumOf(water.depth), stride.gains.sum(), 1e-4 * stride.gains.inflows);
    }
}

TEST_P(Solves, ASeaFollowsItsLevelUpABeachAndTheRainIsAllThere) {
    MadeBasin made(
        30, 12, 10, [](glm::dvec2 p) { return p.x / 50 - 3; }, flat, 0.03F);
    Forcing forcing{.seconds = 900, .rain = {0, 2e-5}};
    for (std::size_t row = 0; row < 12; ++row) made.basin.openings.push_back({row * 30, {-1, 0}});
    forcing.levels.assign(12, {0, 1});
    const BasinWater water = after(made, forcing);
    EXPECT_NEAR(water.depth[6 * 30 + 15] + made.basin.bed[15], 1, 0.03);
    EXPECT_NEAR(stride.gains.rain, 1e-5 * 900 * 36000, 36000 * SW_DROP_M);
    EXPECT_NEAR(100 * (sumOf(water.depth) - sumOf(made.water.depth)), stride.gains.sum(), 1e-4 * stride.gains.sum());
}

TEST_P(Solves, ACurrentBetweenTwoOpeningsToOneSeaDiesAway) {
    MadeBasin made(
        10, 10, 20, [](glm::dvec2) { return -10; }, flat, 0.02F);
    Forcing forcing{.seconds = 900};
    for (std::size_t i = 0; i < 10; ++i) {
        made.basin.openings.push_back({10 * i + 9, {1, 0}});
        made.basin.openings.push_back({90 + i, {0, 1}});
    }
    forcing.levels.assign(20, {0, 0});
    made.water.flow.assign(100, {5, -2});
    for (const glm::vec2& flow : after(made, forcing).flow) ASSERT_LT(glm::length(flow), 4);
}

TEST_P(Solves, OnlyBlocksWithWaterAndTheirNeighboursAreStepped) {
    const auto pit = [](glm::dvec2 p) { return glm::distance(p, {87, 87}) < 4 ? -1 : 1; };
    after(MadeBasin(200, 200, 1, pit, flat), {2});
    EXPECT_EQ(stride.cellUpdates, stride.steps * 9 * 256);
}

TEST_P(Solves, WaterThatIsNoNumberStopsIt) {
    for (const float absurd : {NAN, INFINITY, 1e9F}) {
        MadeBasin made(20, 20, 1, flat, [](glm::dvec2) { return 1; });
        made.basin.sources = {45};
        const auto solver = solverOn(GetParam(), made);
        EXPECT_FALSE(solver->advance({1, {}, {{0, 0}}}, enough).broken);
        made.water.flow[45].y = absurd;
        EXPECT_TRUE(solverOn(GetParam(), made)->advance({1, {}, {{0, 0}}}, enough).broken);
        EXPECT_TRUE(solver->advance({1, {}, {glm::vec2(1e3F * absurd)}}, enough).broken);
    }
}

TEST(BackEnds, AgreeWithEachOtherAndWithAPlainLoop) {
    const MadeBasin made(
        70, 50, 2, roughGround, [](glm::dvec2 p) { return p.x + p.y < 60 ? 4 : -9; }, 0.03F);
    PlainLoop plain(made.basin, made.water);
    const int steps = plain.advance(25, enough);
    const std::vector<float> expected = plain.depths();
    for (const Solver::BackEnd backEnd : {Solver::BackEnd::Cpu, Solver::BackEnd::Gpu}) {
        const auto solver = solverOn(backEnd, made);
        EXPECT_NEAR(solver->advance({25}, enough).steps, steps, 1);
        const std::vector<float> depths = solver->water().depth;
        float worst = 0;
        for (std::size_t cell = 0; cell < depths.size(); ++cell)
            worst = std::max(worst, std::abs(depths[cell] - expected[cell]));
        std::printf("%s: %g m at worst\n", solver->device().c_str(), worst);
        EXPECT_LT(worst, 1e-3);
    }
}

}  // namespace
}  // namespace hw
