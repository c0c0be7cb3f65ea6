#include <gmock/gmock.h>

#include <map>

#include "core/error.hpp"
#include "display/screen_views.hpp"
#include "ui/room/covers.hpp"
#include "ui/room/layout_editor.hpp"
#include "ui/room/node_health.hpp"
#include "ui/room/room_camera.hpp"

namespace hw {
namespace {

using testing::ElementsAre;
using testing::HasSubstr;
using testing::StartsWith;
using Scope = LayoutEditor::Scope;
using Side = LayoutEditor::Side;
using Pixels = LayoutEditor::Pixels;

testing::AssertionResult near(glm::dvec3 a, glm::dvec3 b) {
    if (glm::distance(a, b) < 1e-5) return testing::AssertionSuccess();
    return testing::AssertionFailure() << "it is " << a.x << ", " << a.y << ", " << a.z;
}

std::string refusal(const std::function<void()>& edit) {
    try {
        edit();
    } catch (const InputError& error) {
        return error.what();
    }
    return "it was not refused";
}

Layout shipped(const char* name) {
    Reporter reporter;
    return openLayout(name, reporter);
}

/// Three square metres in a row, 2 m ahead and 0.1 m apart, and one on the right wall. Node "one" has the first two in
/// a window and the right wall in another.
Layout smallRoom() {
    const auto front = [](const char* name, double left, int pixel) {
        return Layout::Screen{name, {pixel, 0}, {100, 100}, {left, 1, -2}, {left + 1, 1, -2}, {left, 2, -2}, "a place"};
    };
    const Layout::Screen right{"side", {}, {100, 100}, {2, 1, -1}, {2, 1, 0}, {2, 2, -1}};
    const Layout::Window pair{.gpu = 1, .size = {200, 100}, .screens = {front("a", -1.6, 0), front("b", -0.5, 100)}};
    return {.file = "room.json",
            .head = {0, 1.5, 0},
            .nodes = {{"one", "first", {pair, {.size = {100, 100}, .screens = {right}}}},
                      {"two", "second", {{.size = {100, 100}, .screens = {front("c", 0.6, 0)}}}}}};
}

class Editing : public testing::Test {
protected:
    const Layout::Screen& screen(std::size_t index) const { return *editor.layout().screens().at(index); }

    LayoutEditor editor{smallRoom()};
};

TEST(ScreenPlacement, NamesTheAnglesOfACavesWallsAndFloor) {
    const Layout cave = shipped("cave");
    const std::map<std::string, glm::dvec3> expected{
        {"left", {-90, 0, 0}}, {"front", {0, 0, 0}}, {"right", {90, 0, 0}}, {"floor", {0, -90, 0}}};
    for (const Layout::Screen* screen : cave.screens()) {
        const ScreenPlacement place = ScreenPlacement::around({&screen, 1}, *screen);
        EXPECT_TRUE(near(anglesFromAxes(place.axes), expected.at(screen->name))) << screen->name;
        EXPECT_TRUE(near(place.at(0, 1), screen->upperLeft));
    }
}

TEST(ScreenPlacement, AnglesComeBackFromTheirAxes) {
    for (const glm::dvec3& angles : {glm::dvec3(20, 35, -50), glm::dvec3(-170, -80, 120), glm::dvec3(40, -90, 0)})
        EXPECT_TRUE(near(anglesFromAxes(axesFromAngles(angles)), angles));
    EXPECT_TRUE(near(axesFromAngles({0, 0, 90})[1], {1, 0, 0})) << "a clockwise roll turns the top to the right";
}

TEST_F(Editing, SelectsAScreensWindowNodeOrWall) {
    editor.select(1, Scope::Window);
    EXPECT_THAT(editor.selection().screens, ElementsAre(0, 1));
    editor.select(1, Scope::Node);
    EXPECT_THAT(editor.selection().screens, ElementsAre(0, 1, 2));
    editor.select(1, Scope::Wall);
    EXPECT_THAT(editor.selection().screens, ElementsAre(0, 1, 3));
    EXPECT_TRUE(near(editor.placement().centre, {0, 1.5, -2}));
    EXPECT_NEAR(editor.placement().metres.x, 3.2, 1e-9);
    EXPECT_FALSE(editor.unsaved());
}

TEST_F(Editing, MovesAndTurnsAWallAsOnePieceAndLeavesTheRest) {
    editor.select(0, Scope::Wall);
    editor.moveTo({-3, 1.5, -1});
    EXPECT_TRUE(near(screen(3).lowerRight, {-1.4, 1, -1}));
    editor.turnTo({-90, 0, 0});
    EXPECT_TRUE(near(screen(0).lowerLeft, {-3, 1, 0.6}));
    EXPECT_TRUE(near(screen(3).lowerRight, {-3, 1, -2.6}));
    EXPECT_TRUE(near(screen(2).lowerLeft, {2, 1, -1}));
    EXPECT_EQ(screen(0).place, "a place");
}

TEST_F(Editing, SizingKeepsThePixelsOrTheirSize) {
    editor.select(3, Scope::Screen);
    editor.resize({2, 1}, Pixels::KeepCount);
    EXPECT_TRUE(near(screen(3).lowerLeft, {0.1, 1, -2}));
    EXPECT_EQ(screen(3).size, glm::ivec2(100, 100));
    editor.resize({1, 1.5}, Pixels::KeepSize);
    EXPECT_EQ(screen(3).size, glm::ivec2(50, 150));
    EXPECT_EQ(editor.layout().nodes[1].windows[0].size, glm::ivec2(50, 150));

    editor.select(0, Scope::Window);
    editor.resize({4.2, 1}, Pixels::KeepSize);
    EXPECT_EQ(screen(1).corner, glm::ivec2(200, 0));
    EXPECT_EQ(editor.layout().nodes[0].windows[0].size, glm::ivec2(400, 100));
}

TEST_F(Editing, MorePixelsEnlargeTheWindowButNeverCoverANeighbours) {
    editor.select(1, Scope::Screen);
    editor.setPixels({133, 77});
    EXPECT_EQ(screen(1).size, glm::ivec2(133, 77));
    EXPECT_EQ(editor.layout().nodes[0].windows[0].size, glm::ivec2(233, 100));
    editor.select(0, Scope::Screen);
    EXPECT_THAT(refusal([&] { editor.setPixels({101, 100}); }), HasSubstr("overlaps"));
}

TEST_F(Editing, ANewScreenHasItsNeighboursBezelAndAWindowOfItsOwn) {
    editor.select(0, Scope::Screen);
    editor.addBeside(Side::Left);
    const ScreenSlot added = editor.lead();
    EXPECT_EQ(added.screen->name, "a-2");
    EXPECT_TRUE(added.screen->place.empty());
    EXPECT_TRUE(near(added.screen->lowerLeft, {-2.7, 1, -2}));
    const Layout::Window& window = editor.layout().nodes[0].windows.at(2);
    EXPECT_EQ(window.size, glm::ivec2(100, 100));
    EXPECT_EQ(window.gpu, 1);

    editor.addBeside(Side::Above, "third");
    const Layout::Node& node = editor.layout().nodes.at(2);
    EXPECT_EQ(node.name, "one-2");
    EXPECT_EQ(node.host, "third");
    EXPECT_EQ(editor.lead().screen->name, "a-3");
    EXPECT_TRUE(near(editor.lead().screen->lowerLeft, {-2.7, 2, -2}));
}

TEST_F(Editing, RemovingTakesEmptyWindowsAndNodesButNeverTheLastScreen) {
    editor.select(0, Scope::Wall);
    editor.remove();
    ASSERT_EQ(editor.layout().nodes.size(), 1);
    EXPECT_EQ(editor.layout().nodes[0].windows.size(), 1);
    EXPECT_TRUE(editor.selection().screens.empty());
    editor.select(0, Scope::Screen);
    EXPECT_THAT(refusal([&] { editor.remove(); }), HasSubstr("needs a screen"));
    EXPECT_EQ(screen(0).name, "side");
}

TEST_F(Editing, ARefusedEditGivesOneReasonAndChangesNothing) {
    editor.select(0, Scope::Screen);
    EXPECT_THAT(refusal([&] { editor.turnTo({180, 0, 0}); }), StartsWith("The screen \"a\" faces away"));
    const std::string several = refusal([&] { editor.moveHead({0, 1.5, -5}); });
    EXPECT_THAT(several, StartsWith("The screen \"a\" faces away"));
    EXPECT_EQ(several.find('\n'), std::string::npos);
    EXPECT_THAT(refusal([&] { editor.moveHead({0, 0, 1e300}); }), HasSubstr("from the origin"));
    EXPECT_THAT(refusal([&] { editor.moveTo({1e308, 0, -2}); }), HasSubstr("from the origin"));
    EXPECT_THAT(refusal([&] { editor.resize({-1, 1}, Pixels::KeepCount); }), HasSubstr("millimetre"));
    EXPECT_THAT(refusal([&] { editor.resize({1e12, 1}, Pixels::KeepSize); }), HasSubstr("pixels"));
    EXPECT_THAT(refusal([&] { editor.renameScreen("B"); }), HasSubstr("repeated"));
    EXPECT_THAT(refusal([&] { editor.renameNode("a/b"); }), HasSubstr("cannot name a file"));
    EXPECT_THAT(refusal([&] { editor.setHost("two words"); }), HasSubstr("not a host"));
    EXPECT_THAT(refusal([&] { editor.addBeside(Side::Right); }), HasSubstr("\"b\" is there already"));
    EXPECT_THAT(refusal([&] { editor.setEyeSeparation(64); }), HasSubstr("mm apart"));
    EXPECT_FALSE(editor.unsaved());
    EXPECT_FALSE(editor.canUndo());
    EXPECT_TRUE(near(screen(0).lowerLeft, {-1.6, 1, -2}));
}

TEST_F(Editing, ADragIsUndoneAsOneAndCanBeRedone) {
    editor.select(3, Scope::Screen);
    editor.renameScreen("last");
    editor.beginGesture();
    for (const double x : {1.2, 1.3, 1.4}) editor.moveTo({x, 1.5, -2});
    editor.endGesture();
    editor.remove();
    editor.undo();
    EXPECT_THAT(editor.selection().screens, ElementsAre(3));
    editor.undo();
    EXPECT_TRUE(near(screen(3).lowerLeft, {0.6, 1, -2}));
    EXPECT_EQ(screen(3).name, "last");
    editor.redo();
    EXPECT_TRUE(near(screen(3).lowerLeft, {0.9, 1, -2}));
    editor.setSwapEyes(true);
    EXPECT_FALSE(editor.canRedo());
}

TEST_F(Editing, ItIsUnsavedWheneverItDiffersFromTheLastSaveAndUndoKeepsTheNewFile) {
    editor.moveHead({0, 1.6, 0});
    EXPECT_TRUE(editor.unsaved());
    editor.markSaved("other.json");
    EXPECT_FALSE(editor.unsaved());
    editor.undo();
    EXPECT_TRUE(editor.unsaved());
    EXPECT_EQ(editor.layout().file, "other.json");
    editor.redo();
    EXPECT_FALSE(editor.unsaved());
}

TEST(Covers, EachPointOfAScreenIsShownWhatThatScreenSeesThere) {
    const Pose pose{{100, 200, 30}, 0.7, -0.2};
    const RoomState room{.head = glm::dvec3(0.2, 1.4, 0.1)};
    for (const char* name : {"desktop", "cave", "cave2", "reality-deck"}) {
        const Layout layout = shipped(name);
        const std::vector<Cover> covers = coversOf(layout, *room.head);
        EXPECT_LE(covers.size(), 4) << name;
        const std::vector<View> pictures = screenViews(layoutOfCovers(layout.head, covers, 2e5), pose, 1, room);
        const std::vector<View> own = screenViews(layout, pose, 1, room);
        const std::vector<const Layout::Screen*> screens = layout.screens();
        std::size_t covered = 0;
        double pixels = 0;
        for (std::size_t i = 0; i < covers.size(); ++i) {
            pixels += pictures[i].size.x * pictures[i].size.y;
            for (const std::size_t index : covers[i].screens) {
                ++covered;
                const glm::dvec2 uv = covers[i].uvOf(screens[index]->at(0.9, 0.8));
                ASSERT_TRUE((Box2{{0, 0}, {1, 1}}.contains(uv))) << name;
                const Ray shown = pictures[i].rayThrough(uv * glm::dvec2(pictures[i].size));
                const Ray seen = own[index].rayThrough(glm::dvec2(0.9, 0.2) * glm::dvec2(own[index].size));
                ASSERT_TRUE(near(shown.direction, seen.direction)) << name;
            }
        }
        EXPECT_EQ(covered, screens.size()) << name;
        EXPECT_NEAR(pixels, 2e5, 4e4) << name;
    }
}

TEST(RoomCamera, OpensOnTheWholeRoomWithinThePartThatIsClear) {
    const Box2 clear{{330, 60}, {950, 630}};
    for (const char* name : {"desktop", "cave", "reality-deck"}) {
        const Layout layout = shipped(name);
        const View view = RoomCamera(layout).view({1280, 720}, clear);
        for (const Layout::Screen* screen : layout.screens()) {
            for (const glm::dvec3& corner : {screen->at(0, 0), screen->at(1, 0), screen->at(0, 1), screen->at(1, 1)})
                ASSERT_TRUE(clear.contains(view.pixelOf(corner).value_or(glm::dvec2()))) << name;
        }
    }
}

TEST(RoomCamera, PicksThroughAWallThatIsSeenFromBehind) {
    const Layout cave = shipped("cave");
    EXPECT_EQ(pickScreen(cave, {{5, 1, 0}, {-1, 0, 0}}), 0) << "the left wall, through the right";
    EXPECT_EQ(pickScreen(cave, {{0, 1, -5}, {0, 0, 1}}), 1) << "the front's back, with nothing beyond it";
    EXPECT_EQ(pickScreen(cave, {{0, 4, 5}, {0, 0, -1}}), std::nullopt);
}

TEST(NodeHealth, TheWorstComeFirstAndAreCounted) {
    using Phase = NodeStatus::Phase;
    std::vector<NodeStatus> nodes(72, {.phase = Phase::Locked});
    EXPECT_EQ(troublesOf(nodes), "");
    nodes[71].phase = Phase::Lost;
    nodes[10].phase = nodes[40].phase = Phase::Loading;
    nodes[50] = {.phase = Phase::Absent, .lastError = "ssh failed"};
    nodes[60].lastError = "It was restarted.";
    const std::vector<std::size_t> order = worstFirst(nodes);
    EXPECT_THAT(std::vector(order.begin(), order.begin() + 6), ElementsAre(71, 50, 10, 40, 60, 0));
    EXPECT_EQ(troublesOf(nodes), "1 lost, 1 failed, 2 loading");
}

TEST(NodeHealth, TheStartCommandNamesAHostThatCanBeReachedAndKeepsNamesAsText) {
    EXPECT_EQ(startCommand({"left", "render1"}, {"*", 5000}, "desk"), "highwater-node --master desk:5000 --name left");
    EXPECT_EQ(startCommand({"Jo's $wall"}, {"*", 5000}, "desk"),
              R"(highwater-node --master localhost:5000 --name 'Jo'\''s $wall')");
}

}  // namespace
}  // namespace hw
