#include "render/renderer.hpp"

#include <gtest/gtest.h>

#include <cstdlib>
#include <numbers>

#include "air/air.hpp"
#include "gpu/canvas.hpp"
#include "gpu/image.hpp"
#include "gpu/pipeline_store.hpp"
#include "render/range_allocator.hpp"
#include "state/markup.hpp"
#include "support/formula_flood.hpp"
#include "support/shore_scene.hpp"

namespace hw::test {
namespace {

/// The shore, with a sea 7 m high that swirls about the Custom House.
class Drawing : public testing::Test {
protected:
    Drawing() {
        setenv("HIGHWATER_VALIDATE", "1", 1);
        Mesh mesh = shakenSquare(1000, 40);
        for (glm::dvec2& node : mesh.nodes) node += shoreCorner;
        scene->flood = formulaFlood(
            mesh, [](glm::dvec2, std::size_t step) { return 7 + 0.1 * static_cast<double>(step); },
            [](glm::dvec2 point, std::size_t) {
                const glm::dvec2 out = point - glm::dvec2(onShore(720, 500));
                return glm::dvec2(-out.y, out.x) / 150.0;
            });
        state.head = Pose::lookingAt(onShore(560, 330, 22), onShore(720, 480, 5));
        state.floodTime = 130;
        state.waveClock = 12.5;
        state.figures = {{Figure::Bus, onShore(620, 400, 6), 1}};
    }

    View whole() const { return View::centred(state.head, {320, 180}, std::numbers::pi / 4); }

    static DrawReport draw(gpu::Canvas& canvas, Renderer& renderer, const FrameState& shown, const View& view,
                           Loading loading) {
        DrawReport report;
        canvas.draw(
            [&](gpu::Frame& frame, gpu::Image& image) { report = renderer.draw(frame, shown, view, image, loading); });
        return report;
    }

    Picture afresh(const View& view) const {
        gpu::Canvas canvas(view.size);
        Renderer renderer(canvas.device(), scene);
        draw(canvas, renderer, state, view, Loading::Wait);
        return canvas.read();
    }

    std::shared_ptr<Scene> scene = shoreScene();
    FrameState state;
};

TEST_F(Drawing, WhatWasDrawnBeforeLeavesNoTrace) {
    gpu::Canvas canvas(whole().size);
    Renderer renderer(canvas.device(), scene);
    FrameState wandering = state;
    for (int frame = 0; frame < 12; ++frame) {
        wandering.head = Pose::lookingAt(onShore(100 + 70 * frame, 900, 15 + 40 * (frame % 3)), onShore(500, 300));
        wandering.floodTime = 85.0 * frame;
        draw(canvas, renderer, wandering, View::centred(wandering.head, whole().size, 1),
             frame % 2 == 0 ? Loading::Wait : Loading::Background);
    }
    while (draw(canvas, renderer, state, whole(), Loading::Background).missingTiles > 0) continue;
    EXPECT_TRUE(canvas.read().pixels == afresh(whole()).pixels);
}

TEST_F(Drawing, ALaterRendererDrawsTheSameWithThePipelinesOfTheFirst) {
    gpu::Canvas canvas(whole().size);
    const auto pipelinesAfterDrawing = [&] {
        Renderer renderer(canvas.device(), scene);
        draw(canvas, renderer, state, whole(), Loading::Wait);
        return canvas.device().pipelines().pipelineCount();
    };
    const std::size_t first = pipelinesAfterDrawing();
    const Picture picture = canvas.read();
    EXPECT_EQ(pipelinesAfterDrawing(), first);
    EXPECT_TRUE(canvas.read().pixels == picture.pixels);
    state.quality = state.quality == Quality::Low ? Quality::Medium : Quality::Low;
    EXPECT_GT(pipelinesAfterDrawing(), first);
}

/// Over the whole shore, and thicker at its second step.
class Haze final : public Air {
public:
    const std::vector<Species>& species() const override { return species_; }
    Voxels voxels(std::size_t /*species*/, std::size_t step) const override {
        const VoxelLattice lattice{{onShore(0, 0), onShore(1000, 1000, 100)}, {20, 20, 10}, 100};
        return {lattice, std::vector<float>(lattice.count(), step == 1 ? 1 : 0.5F)};
    }

private:
    std::vector<Species> species_{{"haze", "", "", {0, 200, 400}}};
};

TEST_F(Drawing, AirIsUploadedForANewStepAndNeverBecauseTheEyeMoved) {
    scene->air = std::make_shared<Haze>();
    state.markup = std::make_shared<const Markup>(Markup{.air = AirLook{.stops = {{0, {}}, {1, {90, 0, 0, 128}}}}});
    gpu::Canvas canvas(whole().size);
    Renderer renderer(canvas.device(), scene);
    const auto uploaded = [&] { return draw(canvas, renderer, state, whole(), Loading::Wait).airUploadBytes; };
    EXPECT_GE(uploaded(), 20 * 20 * 10 * 4);
    for (const double height : {300, 101, 99, 20}) {
        state.head.position.z = height;
        state.floodTime += 10;
        EXPECT_EQ(uploaded(), 0);
    }
    state.floodTime = 250;
    EXPECT_GE(uploaded(), 20 * 20 * 10 * 4);
}

TEST_F(Drawing, TwoScreensSideBySideMatchOne) {
    state.quality = Quality::High;
    const Picture one = afresh(whole());
    int different = 0;
    for (const int side : {0, 1}) {
        View half = whole();
        half.size.x /= 2;
        (side == 0 ? half.window.max : half.window.min).x = 0;
        const Picture picture = afresh(half);
        for (int index = 0; index < std::ssize(picture.pixels); ++index) {
            const Rgba a = picture.pixels[index];
            const Rgba b = one.pixels[index / picture.width * one.width + side * picture.width + index % picture.width];
            different += std::max({std::abs(a.r - b.r), std::abs(a.g - b.g), std::abs(a.b - b.b)}) > 8 ? 1 : 0;
        }
    }
    EXPECT_LT(different, std::ssize(one.pixels) / 200);
}

TEST_F(Drawing, ShotsOfOneFrameEqualThoseDrawnAlone) {
    state.quality = Quality::Medium;
    View turned = View::centred({state.head.position, state.head.heading + 0.6, -0.2}, {96, 54}, 0.7);
    View otherEye = View::centred(state.head, {128, 72}, 0.7);
    otherEye.eye.x += 30;
    const View last = View::centred(state.head, {96, 54}, 0.7);
    gpu::Canvas canvas(last.size);
    Renderer renderer(canvas.device(), scene);
    gpu::Image first(canvas.device(), gpu::ImageSpec::picture(turned.size));
    gpu::Image second(canvas.device(), gpu::ImageSpec::picture(otherEye.size));
    canvas.draw([&](gpu::Frame& frame, gpu::Image& image) {
        const std::vector<Shot> shots{{turned, &first}, {otherEye, &second}, {last, &image}};
        renderer.draw(frame, state, shots, Loading::Wait);
    });
    EXPECT_TRUE(canvas.read().pixels == afresh(last).pixels);
}

TEST_F(Drawing, TheSelectedBuildingAloneChangesColour) {
    const Picture plain = afresh(whole());
    state.selectedBuilding = scene->buildings->find("Custom House", 1).at(0);
    gpu::Canvas canvas(whole().size);
    Renderer renderer(canvas.device(), scene);
    draw(canvas, renderer, state, whole(), Loading::Wait);
    const Picture selected = canvas.read();
    const auto surface = renderer.readSurface(state, whole());
    int changed = 0;
    for (std::size_t index = 0; index < surface.size(); ++index) {
        const bool onIt =
            surface[index].kind == SurfacePoint::Kind::Building && surface[index].position.x < onShore(800, 0).x;
        ASSERT_EQ(selected.pixels[index] != plain.pixels[index], onIt);
        changed += onIt ? 1 : 0;
    }
    EXPECT_GT(changed, 1000);
}

TEST(RangeAllocator, JoinsRangesThatComeBackInAnyOrder) {
    RangeAllocator ranges(30);
    for (const std::size_t start : {0, 10, 20}) EXPECT_EQ(ranges.take(10), start);
    ranges.giveBack(20, 10);
    ranges.giveBack(0, 10);
    EXPECT_FALSE(ranges.take(11));
    ranges.giveBack(10, 10);
    EXPECT_EQ(ranges.take(30), 0U);
}

}  // namespace
}  // namespace hw::test
