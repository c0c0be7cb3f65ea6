#include "whatif/trial.hpp"

#include <gtest/gtest.h>

#include "core/error.hpp"
#include "state/controller.hpp"
#include "support/shore_scene.hpp"
#include "whatif/drawing_board.hpp"

namespace hw::test {
namespace {

class OnTheBeach : public testing::Test {
protected:
    OnTheBeach() {
        plan.duration = 400;
        plan.saveEvery = 100;
        plan.initialLevel = {1};
        plan.standing.cellM = 25;
    }

    std::string point(ChangeKind kind, double x, double y, std::uint32_t person = 0) {
        return board.addPoint(
            {.kind = kind, .position = onShore(x, y, 1), .reachM = 5, .floodTime = 250, .person = person},
            {*scene, 25, 100});
    }

    std::shared_ptr<const Scene> scene =
        std::make_shared<Scene>(Scene{.bounds = ShoreTerrain().bounds(),
                                      .reporter = std::make_shared<Reporter>(),
                                      .flood =
                                          [] {
                                              auto sea = std::make_unique<ShoreSea>(std::vector<float>{1, 1});
                                              PlacedMesh placed{sea->readMesh()};
                                              return std::make_shared<const Flood>(std::move(sea), std::move(placed));
                                          }(),
                                      .terrain = std::make_shared<ShoreTerrain>()});
    SimulationPlan plan;
    DrawingBoard board;
    const Scenario poured{"Pour", {.pours = {{onShore(600, 500), 50000, 0}}}};
};

TEST_F(OnTheBeach, TimeWaitsForTheStepsThatAreYetToBeComputed) {
    Trial trial(scene, plan, poured);
    Controller controller(trial.scene(), {}, {});
    controller.apply(command::SetTime{400});
    EXPECT_EQ(controller.state().floodTime, 0);
    EXPECT_THROW(trial.scene()->flood->step(1), InputError);

    for (int step = 0; step <= 2; ++step) trial.advance([] {});
    controller.apply(command::Act{Action::PlayPause});
    for (int frame = 0; frame < 3; ++frame) controller.advance(1000);
    EXPECT_EQ(controller.state().floodTime, 200);
    EXPECT_TRUE(controller.playback().playing());
    EXPECT_TRUE(trial.scene()->flood->sample(onShore(560, 500), 200).value().level.has_value());
    EXPECT_FALSE(trial.scene()->compared.flood->sample(onShore(560, 500), 200).value().level.has_value());
}

TEST_F(OnTheBeach, TheRunWithNoChangeIsComputedOnceForEachGrid) {
    auto first = std::make_unique<Trial>(scene, plan, Scenario());
    while (!first->finished()) first->advance([] {});
    const auto baseline = first->scene()->flood;
    EXPECT_FALSE(baseline->info().isWhatIf());
    auto second = std::make_unique<Trial>(scene, plan, poured, std::move(first));
    EXPECT_EQ(second->scene()->compared.flood, baseline);
    EXPECT_EQ(second->scene()->flood->info().label, "What-if: Pour");
    const Trial finer(scene, plan, {"Finer", poured.changes, {}, 20}, std::move(second));
    EXPECT_EQ(finer.scene()->compared.flood->source().stepsReady(), 1);
}

TEST_F(OnTheBeach, ARunTooLargeForMemoryIsRefusedBeforeItIsMade) {
    EXPECT_THROW(Trial(scene, plan, {"Fine", {}, {}, 0.25}), InputError);
}

TEST_F(OnTheBeach, ABarrierEndsAtARepeatedPointAndUndoTakesBackPointsAndThenChanges) {
    for (const double y : {100, 300, 500}) point(ChangeKind::Barrier, 450, y);
    board.undo();
    EXPECT_TRUE(board.toSave().empty());
    point(ChangeKind::Barrier, 452, 301);
    ASSERT_EQ(board.scenario().changes.barriers.size(), 1);
    EXPECT_EQ(board.scenario().changes.barriers[0], (Barrier{{onShore(450, 100), onShore(450, 300)}, 3}));
    point(ChangeKind::Pour, 600, 500);
    EXPECT_EQ(board.scenario().changes.pours.at(0).afterSeconds, 150);

    const Scenario both = board.scenario();
    board.removeScenario();
    for (int edits = 0; edits < 3; ++edits) EXPECT_EQ(board.undo(), "");
    EXPECT_TRUE(board.scenario().changes.empty());
    EXPECT_NE(board.undo(), "");
    board.redo();
    board.redo();
    EXPECT_EQ(board.scenario(), both);
}

TEST_F(OnTheBeach, TwoPeoplesPointsAreNeverJoinedAndNamesStayDistinct) {
    point(ChangeKind::Breach, 100, 100, 1);
    point(ChangeKind::Breach, 500, 500, 2);
    point(ChangeKind::Breach, 550, 500, 2);
    EXPECT_EQ(board.scenario().changes.breaches, (std::vector<Breach>{{onShore(500, 500), onShore(550, 500), 3, 50}}));
    board.addScenario();
    board.replace({"UNTITLED"});
    EXPECT_EQ(board.scenario().name, "UNTITLED (2)");
}

}  // namespace
}  // namespace hw::test
