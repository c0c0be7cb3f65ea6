#include <fmt/core.h>

#include "town.hpp"

namespace hw::test {
namespace {

class Distance : public Town {
protected:
    /// 64 by 64 houses of 10 m, every 16 m, and a tower in place of one.
    Buildings suburb() {
        std::string csv = "WKT,height\n";
        for (int i = 0; i < 4096; ++i) {
            const int x = i % 64 * 16 + 3, y = i / 64 * 16 + 3;
            csv += fmt::format("{},{}\n", rectangle(x, y, x + 10, y + 10), i == 2000 ? 200 : 6 + i % 3);
        }
        return read(csv);
    }

    static std::vector<Rgba> painted(const Buildings& town, const SampleGrid& grid, Rgba under = {}) {
        std::vector<Rgba> colours(grid.count(), under);
        town.paint(grid, colours);
        return colours;
    }

    static double paintedArea(const Buildings& town, const SampleGrid& grid) {
        double cells = 0;
        for (const Rgba colour : painted(town, grid)) cells += colour.a / 255.0;
        return cells * grid.spacing * grid.spacing;
    }

    const Box2 whole{{0, 0}, {1024, 1024}};
};

TEST_F(Distance, SquaresShareOutEveryBuildingOnceEvenOnTheirEdges) {
    const Buildings town = suburb();
    double area = 0;
    for (int i = 0; i < 81; ++i) {
        const glm::dvec2 corner(i % 9 * 128 - 120, i / 9 * 128 - 120);
        area += Measures(town.mesh({corner, corner + 128.0}, 0.25)).roofArea;
    }
    EXPECT_NEAR(area, 4096 * 100, 1);
    EXPECT_EQ(Measures(town.mesh({{8, 8}, {24, 24}}, 0.1)).bounds.max, glm::dvec3(13, 13, 6));
    EXPECT_TRUE(town.mesh({{2000, 0}, {2100, 100}}, 1).bounds.empty());
}

TEST_F(Distance, ACrowdedSquareKeepsToItsBudgetAndKeepsTheTallest) {
    const Buildings town = suburb();
    const BuildingMesh mesh = town.mesh(whole, 4);
    EXPECT_EQ(Measures(mesh).triangles, 2500);
    EXPECT_EQ(Measures(mesh).bounds.max.z, 200);
    EXPECT_FALSE(mesh.complete);
    EXPECT_EQ(Measures(town.mesh(whole, 2)).triangles, 10000);
    EXPECT_TRUE(town.mesh(whole, 4, 50000).complete);
}

TEST_F(Distance, WhatIsUnderTwoPixelsIsLeftOutButStillBounded) {
    const BuildingMesh mesh = suburb().mesh(whole, 20);
    EXPECT_EQ(Measures(mesh).triangles, 10);
    EXPECT_FALSE(mesh.complete);
    EXPECT_NEAR(mesh.bounds.min.x, 3, 1e-3);
    EXPECT_NEAR(mesh.bounds.max.y, 1021, 1e-3);
}

TEST_F(Distance, ANotchedOutlineBecomesABoxAtItsOwnAngle) {
    // 50 by 25 m, along the direction (4, 3), less 5 by 2.5 m at one corner.
    const Buildings town = read("WKT,height\n\"POLYGON((0 0,40 30,26.5 48,22.5 45,21 47,-15 20,0 0))\",30");
    const Box2 square{{-500, -500}, {500, 500}};
    const BuildingMesh far = town.mesh(square, 5), near = town.mesh(square, 0.6);
    EXPECT_EQ(Measures(far).triangles, 10);
    EXPECT_NEAR(Measures(far).roofArea, 1237.5, 15);
    EXPECT_FALSE(far.complete);
    EXPECT_NEAR(Measures(near).roofArea, 1237.5, 1e-2);
    EXPECT_TRUE(near.complete);
}

TEST_F(Distance, RoofClutterGoesButATowerStaysOnItsPodium) {
    const Buildings town = read("WKT,id,height\n" + rectangle(0, 0, 80, 40) + ",1,20\n" + rectangle(0, 40, 80, 80) +
                                ",1,21\n" + rectangle(30, 30, 50, 50) + ",1,150\n" + rectangle(5, 5, 8, 8) + ",1,24");
    const Measures far(town.mesh({{0, 0}, {1024, 1024}}, 4));
    EXPECT_EQ(far.triangles, 20);
    EXPECT_EQ(far.bounds.max.z, 150);
    EXPECT_NEAR(far.volumeAboveZero, 6400 * 20.5 + 400 * 150, 300);
    EXPECT_EQ(Measures(town.mesh({{0, 0}, {128, 128}}, 0.5)).triangles, 40);
}

TEST_F(Distance, PaintCoversTheTrueAreaAtEverySpacing) {
    const Buildings town = suburb();
    for (const double spacing : {4.3, 11.0, 37.0, 150.0, 900.0}) {
        EXPECT_NEAR(paintedArea(town, {{-20, -30}, spacing, 257, 257}), 409600, 0.02 * 409600) << spacing;
    }
}

TEST_F(Distance, PaintIsExactAtEdgesAndCourtyardsAndCountsStackedPartsOnce) {
    const Buildings town = read("WKT,id,height\n\"POLYGON((0 0,40 0,0 40,0 0)," + ring(4, 4, 8, 8) + ")\",1,10\n" +
                                rectangle(10, 10, 18, 18) + ",1,30");
    EXPECT_NEAR(paintedArea(town, {{-10, -10}, 0.7, 100, 100}), 784, 0.5);
    EXPECT_NEAR(paintedArea(town, {{0, 0}, 40, 2, 2}), 784, 10);
    // This grid cuts through the building on every side.
    const std::vector<Rgba> colours = painted(town, {{2, 2}, 1, 30, 30});
    const auto alphaAt = [&](int x, int y) { return colours[(y - 2) * 30 + x - 2].a; };
    EXPECT_EQ(alphaAt(2, 2), 255);
    EXPECT_EQ(alphaAt(6, 6), 0);
    EXPECT_EQ(alphaAt(4, 4), 191);
    EXPECT_NEAR(alphaAt(20, 20), 127.5, 0.5);
    EXPECT_EQ(alphaAt(30, 30), 0);
}

TEST_F(Distance, PaintLiesOverWhatIsThereAndIsDarkerThanTheRoof) {
    const Buildings town = read("WKT,height,colour,roof_colour\n" + rectangle(0, 0, 10, 10) + ",10,#c80000,#c80000");
    const std::vector<Rgba> colours = painted(town, {{5, 5}, 5, 3, 1}, {0, 0, 200, 255});
    EXPECT_THAT(colours[0].r, testing::AllOf(testing::Gt(120), testing::Lt(190)));
    EXPECT_EQ(colours[0].b, 0);
    EXPECT_NEAR(colours[1].r, colours[0].r / 2.0, 1);
    EXPECT_EQ(colours[1].b, 100);
    EXPECT_EQ(colours[1].a, 255);
    EXPECT_EQ(colours[2], (Rgba{0, 0, 200, 255}));
}

}  // namespace
}  // namespace hw::test
