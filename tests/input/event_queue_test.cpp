#include "input/event_queue.hpp"

#include <gmock/gmock.h>

namespace hw {
namespace {

std::vector<std::size_t> eventsPerFrame(const std::vector<InputEvent>& events, bool typing) {
    EventQueue queue;
    for (const InputEvent& event : events) queue.push(event);
    std::vector<std::size_t> counts;
    while (const std::size_t count = queue.takeForFrame(typing).size()) counts.push_back(count);
    return counts;
}

TEST(EventQueue, AQuickClickIsSeenAsArrivalPressAndRelease) {
    EXPECT_THAT(
        eventsPerFrame({MoveEvent{}, MoveEvent{}, ButtonEvent{}, ButtonEvent{.down = false}, MoveEvent{}}, false),
        testing::ElementsAre(1, 1, 1, 1));
}

TEST(EventQueue, AWordComesAtOnceButEachEditingKeyHasItsOwnFrame) {
    const std::vector<InputEvent> events = {
        KeyEvent{"A"},  TextEvent{'a'},        KeyEvent{"A", false},         KeyEvent{"B"},
        TextEvent{'b'}, KeyEvent{"Backspace"}, KeyEvent{"Backspace", false}, KeyEvent{"Backspace"}};
    EXPECT_THAT(eventsPerFrame(events, true), testing::ElementsAre(5, 1, 1, 1));
}

TEST(EventQueue, AKeyThatMayOpenATextFieldEndsItsFrame) {
    EXPECT_THAT(eventsPerFrame({KeyEvent{"Slash"}, TextEvent{'/'}, KeyEvent{"A"}, TextEvent{'a'}}, false),
                testing::ElementsAre(2, 2));
}

}  // namespace
}  // namespace hw
