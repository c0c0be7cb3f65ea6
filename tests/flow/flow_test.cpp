#include <gtest/gtest.h>

#include <map>
#include <numbers>

#include "flow/flow_lines.hpp"
#include "flow/strokes.hpp"
#include "ground/bed_terrain.hpp"
#include "state/markup.hpp"
#include "support/formula_flood.hpp"

namespace hw {
namespace {

using test::FormulaSource;

const glm::dvec2 middle(500, 500);

double radiusOf(glm::dvec2 point) {
    return glm::distance(point, middle);
}

glm::dvec2 vortex(glm::dvec2 point, std::size_t) {
    return glm::dvec2(middle.y - point.y, point.x - middle.x) / 250.0;
}

glm::dvec2 eastward(glm::dvec2, std::size_t) {
    return {1, 0};
}

double still(glm::dvec2, std::size_t) {
    return 0;
}

/// A square kilometre of water, seen from above its middle.
struct Pool {
    Pool(
        FormulaSource::Level level, FormulaSource::Velocity velocity, double height = 700,
        const std::function<double(glm::dvec2)>& bed = [](glm::dvec2) { return -10; })
        : spacing{{middle, height}} {
        Mesh mesh = test::shakenSquare(1000, 100);
        std::ranges::transform(mesh.nodes, mesh.bed.begin(), bed);
        scene->flood = test::formulaFlood(mesh, std::move(level), std::move(velocity));
        scene->terrain = bedTerrain(scene->flood);
        scene->bounds = scene->flood->bounds();
    }

    RingWater water() const { return {*scene, 0, ringsAround(spacing, scene->bounds, {0, 0})}; }

    std::shared_ptr<Scene> scene = std::make_shared<Scene>();
    Spacing spacing;
};

TEST(Streamlines, CloseInASolidBodyVortexAndRunItsWay) {
    int circles = 0;
    for (const Streamline& line : traceStreamlines(Pool(still, vortex).water(), 2)) {
        const double radius = radiusOf(line.points[0].position);
        if (radius > 490) continue;
        ++circles;
        EXPECT_EQ(line.points.front().position, line.points.back().position) << radius;
        double turned = 0;
        for (std::size_t i = 1; i < line.points.size(); ++i) {
            const glm::dvec2 from = glm::dvec2(line.points[i - 1].position) - middle,
                             to = glm::dvec2(line.points[i].position) - middle;
            turned += std::atan2(from.x * to.y - from.y * to.x, glm::dot(from, to));
            EXPECT_NEAR(glm::length(to), radius, 0.002 * radius);
        }
        EXPECT_NEAR(turned, 2 * std::numbers::pi, 1e-6);
        EXPECT_TRUE(std::ranges::any_of(line.points, &Streamline::Point::hasArrowhead));
    }
    EXPECT_GE(circles, 20);
}

TEST(Streamlines, AreEvenlySpacedAndCloserFromLowerDown) {
    std::map<double, double> gapAt;
    for (const double height : {700.0, 175.0}) {
        std::vector<double> rows;
        for (const Streamline& line : traceStreamlines(Pool(still, eastward, height).water(), 2)) {
            const glm::dvec3 first = line.points.front().position;
            if (first.x < 500 && line.points.back().position.x > 500 && std::abs(first.y - 500) < height / 5)
                rows.push_back(first.y);
        }
        std::ranges::sort(rows);
        ASSERT_GT(rows.size(), 8);
        gapAt[height] = rows[1] - rows[0];
        for (std::size_t i = 1; i < rows.size(); ++i) EXPECT_NEAR(rows[i] - rows[i - 1], gapAt[height], 0.01);
    }
    EXPECT_NEAR(gapAt[700], 4 * gapAt[175], 0.01);
}

TEST(Particles, KeepTheirRadiusInASolidBodyVortex) {
    const std::vector<Particle> particles = seedParticles(Pool(still, vortex).water(), 2);
    ASSERT_GT(particles.size(), 2000);
    for (const Particle& particle : particles) {
        const double radius = radiusOf(particle.birth);
        if (particle.level > 5 || radius < 60 || radius > 490) continue;
        for (const double age : {0.25, 0.5, 1.0}) EXPECT_NEAR(radiusOf(particle.at(age)), radius, 0.002 * radius);
        EXPECT_GT(glm::dot(glm::dvec2(particle.at(0.25) - particle.birth), vortex(particle.birth, 0)), 0);
        EXPECT_NEAR(particle.speed, radius / 250, 1e-3);
        EXPECT_NEAR(particle.ageAt(30 * 86400 + 1), particle.ageAt(1), 1e-6);
    }
}

TEST(FlowLines, StopAtDryNodesAndAtGroundThatStandsOutOfTheWater) {
    const auto dryToTheEast = [](glm::dvec2 point, std::size_t) { return point.x > 800 ? NAN : 0.0; };
    const Pool pool(dryToTheEast, eastward, 700,
                    [](glm::dvec2 point) { return std::max(10 - radiusOf(point) / 10, -10.0); });
    const RingWater water = pool.water();
    std::vector<glm::dvec3> points;
    for (const Streamline& line : traceStreamlines(water, 2)) {
        for (const Streamline::Point& point : line.points) points.push_back(point.position);
    }
    for (const Particle& particle : seedParticles(water, 2)) {
        if (particle.level <= 5) points.push_back(particle.at(1));
    }
    ASSERT_GT(points.size(), 3000);
    EXPECT_NEAR(radiusOf(std::ranges::min(points, {}, [](glm::dvec3 point) { return radiusOf(point); })), 100, 1);
    EXPECT_NEAR(std::ranges::max(points, {}, [](glm::dvec3 point) { return point.x; }).x, 805, 7);
}

TEST(Contours, OfAConeAreCircles) {
    const Pool pool([](glm::dvec2 point, std::size_t) { return 5 - radiusOf(point) / 100; }, {});
    for (const auto& [quantity, top] : {std::pair(Quantity::Level, 5.0), {Quantity::Depth, 15.0}}) {
        std::map<double, double> lengths;
        for (const ContourPiece& piece : traceContours(pool.water(), quantity, 0.5)) {
            const double radius = 100 * (top - 0.5 * static_cast<double>(piece.number));
            if (piece.level != 4 || radius < 1 || radius > 460) continue;
            EXPECT_NEAR(radiusOf(piece.from), radius, 1);
            EXPECT_NEAR(piece.from.z, 5 - radius / 100, 1e-4);
            lengths[radius] += glm::distance(piece.from, piece.to);
        }
        EXPECT_EQ(lengths.size(), 9);
        for (const auto& [radius, length] : lengths) EXPECT_NEAR(length / (2 * std::numbers::pi * radius), 1, 0.02);
    }
}

TEST(Contours, DoNotBreakWhereAValueIsExactlyOnANode) {
    const SampleGrid grid{{-8, -8}, 1, 17, 17};
    std::vector<float> values(grid.count());
    for (int i = 0; i < 17 * 17; ++i)
        values[i] = static_cast<float>(std::max(std::abs(i % 17 - 8), std::abs(i / 17 - 8)));
    std::map<std::tuple<std::int64_t, double, double>, int> ends;
    double length = 0;
    for (const ContourPiece& piece : contoursOn(grid, values, values, 1)) {
        if (piece.number > 7) continue;
        for (const glm::dvec3& end : {piece.from, piece.to}) ++ends[{piece.number, end.x, end.y}];
        length += piece.number == 5 ? glm::distance(piece.from, piece.to) : 0;
    }
    for (const auto& end : ends) EXPECT_EQ(end.second % 2, 0);
    EXPECT_NEAR(length, 32 + 4 * std::sqrt(2.0), 1e-9);  // a square of 10, less its corners
}

TEST(Contours, ThinOutWhereTheyWouldCrowd) {
    const std::vector<float> cliff{0.5F, 12.5F, 0.5F, 12.5F};
    std::vector<std::int64_t> numbers;
    for (const ContourPiece& piece : contoursOn({{0, 0}, 1, 2, 2}, cliff, cliff, 1)) numbers.push_back(piece.number);
    EXPECT_EQ(numbers, (std::vector<std::int64_t>{5, 10}));
}

TEST(Strokes, NeitherCrowdNorVanishAsTheEyeRises) {
    FrameState state{.layers = {.particles = true}};
    std::vector<double> counts;
    for (const double height : {20.0, 47.0, 130.0, 310.0, 900.0}) {
        const Pool pool(still, eastward, height);
        state.head = Pose::lookingAt(pool.spacing.eye, {middle, 0});
        const auto lines = FlowLineKeeper(pool.scene).linesFor(state, pool.spacing, {0, 0}, true).lines;
        const View view = View::centred(state.head, {720, 720}, std::numbers::pi / 4);
        const StrokeGroups groups = strokesOf(*lines, state, pool.spacing, view);
        counts.push_back(static_cast<double>(std::ranges::count_if(groups[2], [&](const Stroke& stroke) {
            return Box2{{0, 0}, {720, 720}}.contains(*view.pixelOf(view.eye + glm::dvec3(stroke.to)));
        })));
    }
    EXPECT_GT(std::ranges::min(counts), 600);
    EXPECT_LT(std::ranges::max(counts) / std::ranges::min(counts), 2.2);
}

TEST(FlowLineKeeper, GivesTheSameLinesWhateverCameBefore) {
    const Pool pool(still, vortex);
    const FrameState state{.layers = {.streamlines = true}};
    FlowLineKeeper travelled(pool.scene);
    EXPECT_FALSE(travelled.linesFor(state, {{100, 100, 50}}, {0, 0}, false).current);
    const auto late = travelled.linesFor(state, pool.spacing, {0, 0}, true).lines;
    const auto fresh = FlowLineKeeper(pool.scene).linesFor(state, pool.spacing, {0, 0}, true).lines;
    ASSERT_EQ(late->streamlines.size(), fresh->streamlines.size());
    EXPECT_EQ(late->streamlines.back().points.back().position, fresh->streamlines.back().points.back().position);
    EXPECT_EQ(travelled.linesFor(state, pool.spacing, {0, 0}, false).lines, late);
}

}  // namespace
}  // namespace hw
