#include "geo/delaunay.hpp"

#include <gtest/gtest.h>

#include <algorithm>
#include <functional>
#include <glm/matrix.hpp>
#include <random>

namespace hw::test {
namespace {

const glm::dvec2 origin(583'000, 4'506'000);

/// The points of a grid of 41 by 41 that `keeps`, 2.5 m apart, in no order.
std::vector<glm::dvec2> gridOf(const std::function<bool(int, int)>& keeps, double angle = 0) {
    const glm::dvec2 east(std::cos(angle), std::sin(angle)), north(-east.y, east.x);
    std::vector<glm::dvec2> points;
    for (int row = 0; row <= 40; ++row) {
        for (int column = 0; column <= 40; ++column) {
            if (keeps(column, row)) points.push_back(origin + 2.5 * column * east + 2.5 * row * north);
        }
    }
    std::ranges::shuffle(points, std::mt19937(1));
    return points;
}

double areaOf(const std::vector<glm::dvec2>& points) {
    double area = 0;
    for (const auto& [a, b, c] : triangulatePoints(points)) {
        const glm::dvec2 one = points[b] - points[a], two = points[c] - points[a];
        area += std::abs(one.x * two.y - one.y * two.x) / 2;
    }
    return area;
}

TEST(Delaunay, AGridIsCoveredOnceHoweverItIsTurned) {
    for (const double angle : {0.0, 0.3}) EXPECT_NEAR(areaOf(gridOf([](int, int) { return true; }, angle)), 1e4, 1e-3);
}

TEST(Delaunay, ABayAndAnIslandAreLeftOpen) {
    // A side of up to 2.5 diagonals may still cut across each inner corner, and takes in 20 square metres at most.
    const double bay = areaOf(gridOf([](int column, int row) { return column <= 10 || column >= 30 || row <= 10; }));
    EXPECT_NEAR(bay, 1e4 - 50 * 75, 2 * 20);
    const double island =
        areaOf(gridOf([](int column, int row) { return std::max(std::abs(column - 20), std::abs(row - 20)) >= 10; }));
    EXPECT_NEAR(island, 1e4 - 50 * 50, 4 * 20);
}

TEST(Delaunay, NoPointLiesWithinATrianglesCircle) {
    std::mt19937 random(2);
    std::uniform_real_distribution<double> metres(0, 100);
    std::vector<glm::dvec2> points(400);
    for (glm::dvec2& point : points) point = origin + glm::dvec2(metres(random), metres(random));
    const auto triangles = triangulatePoints(points);
    EXPECT_GT(triangles.size(), 600);
    for (const auto& [a, b, c] : triangles) {
        const glm::dvec2 one = points[b] - points[a], two = points[c] - points[a];
        const glm::dvec2 centre =
            glm::dvec2(glm::dot(one, one), glm::dot(two, two)) / 2.0 * glm::inverse(glm::dmat2(one, two));
        for (const glm::dvec2& point : points)
            ASSERT_GT(glm::distance(point - points[a], centre), glm::length(centre) - 1e-4);
    }
}

TEST(Delaunay, PointsOnOneLineMakeNoTriangles) {
    EXPECT_TRUE(triangulatePoints(gridOf([](int column, int row) { return column == row; }, 0.3)).empty());
}

}  // namespace
}  // namespace hw::test
