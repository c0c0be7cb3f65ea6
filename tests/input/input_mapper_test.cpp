#include "input/input_mapper.hpp"

#include <gmock/gmock.h>

#include "input/control_names.hpp"
#include "state/controller_fixture.hpp"

namespace hw {
namespace {

using testing::ElementsAre;
using testing::HasSubstr;
using testing::IsEmpty;

/// Stands in for a window and its gamepads.
struct Script : InputSource {
    InputFrame poll() override { return {std::exchange(events, {}), pads}; }

    std::vector<InputEvent> events;
    std::vector<Pad> pads;
};

class Input : public test::OnTheShore {
protected:
    /// Runs frames from the script through to the controller, and returns the actions that they gave.
    std::vector<Action> run(int frames = 1) {
        std::vector<Action> actions;
        for (InputSource& source = script; frames > 0; --frames) {
            context.view = View::centred(head(), {800, 600}, 0.8);
            last = mapper.map(source.poll(), context);
            for (const StateCommand& command : last.commands) {
                if (const auto* asked = std::get_if<command::Act>(&command)) actions.push_back(asked->action);
                controller.apply(command);
            }
            controller.advance(frameSeconds);
        }
        return actions;
    }
    Pad& pad() { return script.pads.empty() ? script.pads.emplace_back(Pad{.name = "Pad"}) : script.pads.front(); }
    bool& button(std::string_view name) {
        return pad().buttons.at(std::ranges::find(padButtonNames, name) - padButtonNames.begin());
    }
    std::vector<Action> tap(std::initializer_list<std::string_view> names) {
        for (const auto name : names) button(name) = true;
        auto actions = run(3);
        pad().buttons = {};
        run();
        return actions;
    }
    command::Steer steering() { return run(), std::get<command::Steer>(last.commands.at(0)); }

    Script script;
    InputMapper mapper{defaultBindings()};
    InputContext context{.seconds = frameSeconds};
    MappedInput last;
};

TEST_F(Input, AGamepadChoosesAToolUsesItAndMovesItsMark) {
    EXPECT_THAT(tap({"Back", "DpadRight"}), ElementsAre(Action::NextTool));
    EXPECT_THAT(tap({"Back", "DpadUp"}), ElementsAre(Action::GoBehind));
    EXPECT_THAT(tap({"Back", "DpadDown"}), ElementsAre(Action::RemoveMark));
    EXPECT_THAT(tap({"Back", "DpadLeft"}), ElementsAre(Action::NextOverlay));
    button("Back") = true;
    run();
    button("Back") = false;
    EXPECT_THAT(run(), ElementsAre(Action::Inspect));
}

TEST_F(Input, AGamepadDrawsAndUndoesAWhatIf) {
    EXPECT_THAT(tap({"LB", "Back", "X"}), ElementsAre(Action::NextChange));
    EXPECT_THAT(tap({"LB", "Back", "DpadUp"}), ElementsAre(Action::RaiseCrest));
    EXPECT_THAT(tap({"LB", "Back", "B"}), ElementsAre(Action::UndoChange));
    EXPECT_THAT(tap({"LB", "Back", "A"}), ElementsAre(Action::ToggleWhatIf));
    EXPECT_THAT(tap({"LB", "Back"}), ElementsAre(Action::Screenshot));
}

TEST_F(Input, AGamepadAloneRunsAPresentation) {
    const FrameState& state = controller.state();
    controller.setPeakStep(2);
    tap({"DpadRight"});
    EXPECT_EQ(state.floodTime, 600);
    tap({"LB", "A"});
    EXPECT_EQ(state.floodTime, 1200);
    tap({"A"});
    EXPECT_GT(state.floodTime, 1200);
    tap({"X"});
    EXPECT_TRUE(state.layers.depth);
    tap({"LB", "X"});
    EXPECT_FALSE(state.layers.buildings);
    EXPECT_THAT(tap({"RB"}), ElementsAre(Action::NextPlace));
    controller.apply(command::GoToPlace{0});
    arrive();
    tap({"RightStickPress"});
    EXPECT_LT(glm::distance(state.figures.at(0).position, test::onShore(420, 200, 0.4)), 0.01);
    EXPECT_THAT(tap({"LB", "RB"}), ElementsAre(Action::PreviousPlace));
    tap({"Y"});
    EXPECT_EQ(controller.camera().mode(), CameraMode::Fly);
    EXPECT_THAT(tap({"Start"}), ElementsAre(Action::Help));

    const Pose before = head();
    pad().axes = {0, 0, 1, 0, -1, 1};
    run(30);
    EXPECT_GT(head().position.z, before.position.z + 10);
    EXPECT_NEAR(head().heading - before.heading, 0.65, 1e-6);
    const Pose turned = head();
    pad().axes = {0, -1, 0, 0, -1, -1};
    run(10);
    EXPECT_GT(glm::dot(glm::normalize(head().position - turned.position), turned.forward()), 0.999);
}

TEST_F(Input, ADriftingStickDoesNothingAndThereIsNoJumpAtTheDeadZonesEdge) {
    pad().axes = {0.12F, -0.12F, -0.17F, 0, -0.7F, -1};
    run();
    EXPECT_THAT(last.commands, IsEmpty());
    EXPECT_FALSE(mapper.gamepadInUse());
    pad().axes = {0.2F, 0, 0, 0, -1, -1};
    EXPECT_LT(steering().move.x, 0.01);
    pad().axes = {0.6F, -0.8F, 0, 0, -1, -1};
    EXPECT_LT(glm::distance(steering().move, {0.6, 0.8, 0}), 1e-6);
}

TEST_F(Input, PadsComeAndGoAndAnUnpluggedOneLetsGo) {
    pad().axes[1] = -1;
    run();
    EXPECT_THAT(last.notices, ElementsAre("Pad is ready."));
    run();
    EXPECT_THAT(last.notices, IsEmpty());
    script.pads.clear();
    run();
    EXPECT_THAT(last.notices, ElementsAre("Pad was unplugged."));
    EXPECT_THAT(last.commands, IsEmpty());
    script.pads = {{.id = 3}, {.id = 7, .buttons = {true}}};
    EXPECT_THAT(run(), ElementsAre(Action::PlayPause));
}

TEST_F(Input, AnUnmappedJoystickIsExplainedAndIgnored) {
    script.pads = {
        {.name = "Yoke", .guid = "0300abcd", .mapped = false, .buttons = {true}, .axes = {1, 1, 1, 1, 1, 1}}};
    run();
    EXPECT_THAT(last.notices,
                ElementsAre(AllOf(HasSubstr("Yoke"), HasSubstr("0300abcd"), HasSubstr("gamecontrollerdb.txt"))));
    EXPECT_THAT(last.commands, IsEmpty());
}

TEST_F(Input, AButtonThatBeginsChordsActsWhenItComesUpUnlessItBeganOne) {
    button("Back") = true;
    EXPECT_THAT(run(3), IsEmpty());
    button("Back") = false;
    EXPECT_THAT(run(3), ElementsAre(Action::Inspect));

    button("Back") = true;
    run();
    button("A") = true;
    EXPECT_THAT(run(3), ElementsAre(Action::PlayTour));
    pad().buttons = {};
    EXPECT_THAT(run(3), IsEmpty());
    EXPECT_THAT(tap({"LB", "Back"}), ElementsAre(Action::Screenshot));
}

TEST_F(Input, OnlyStepsRepeatWhileHeld) {
    button("A") = button("DpadRight") = true;
    const std::vector<Action> actions = run(60);
    EXPECT_EQ(std::ranges::count(actions, Action::PlayPause), 1);
    EXPECT_EQ(std::ranges::count(actions, Action::StepForward), 4);
}

TEST_F(Input, ModifiersChooseTheBindingAndTheDesktopsChordsAreLeftAlone) {
    script.events = {KeyEvent{"Shift"}, KeyEvent{"N"}, KeyEvent{"N", false}, KeyEvent{"Shift", false}, KeyEvent{"N"}};
    EXPECT_THAT(run(), ElementsAre(Action::PreviousPlace, Action::NextPlace));
    script.events = {KeyEvent{"Alt"}, KeyEvent{"Tab"}, KeyEvent{"Alt", false}};
    EXPECT_THAT(run(), IsEmpty());
    script.events = {KeyEvent{"Shift"}, KeyEvent{"W"}};
    EXPECT_TRUE(steering().fast);
}

TEST_F(Input, AKeyTappedWithinOneFrameMovesForThatFrameOnly) {
    script.events = {KeyEvent{"D"}, KeyEvent{"D", false}};
    EXPECT_EQ(steering().move, glm::dvec3(1, 0, 0));
    run();
    EXPECT_THAT(last.commands, IsEmpty());
}

TEST_F(Input, AShakyClickInspectsButADragPans) {
    script.events = {MoveEvent{{400, 300}}, ButtonEvent{}, MoveEvent{{401, 301}}, ButtonEvent{.down = false}};
    EXPECT_THAT(run(), ElementsAre(Action::Inspect));
    EXPECT_EQ(head(), opening);
    script.events = {MoveEvent{{400, 300}}, ButtonEvent{}, MoveEvent{{250, 420}}, ButtonEvent{.down = false}};
    EXPECT_THAT(run(2), IsEmpty());
    EXPECT_LT(glm::distance(context.view.pixelOf(test::onShore(600, 200, 4)).value(), {250, 420}), 0.01);
}

TEST_F(Input, WhatAPanelHasTakenDoesNotReachTheScene) {
    context.pointerTaken = context.keyboardTaken = true;
    script.events = {KeyEvent{"W"}, KeyEvent{"Space"}, WheelEvent{1},
                     ButtonEvent{}, MoveEvent{{9, 9}}, ButtonEvent{.down = false}};
    run();
    EXPECT_THAT(last.commands, IsEmpty());
}

}  // namespace
}  // namespace hw
