#pragma once

#include <deque>

#include "input/input_source.hpp"

namespace hw {

/// Deals events out to frames. Dear ImGui sees only how things stand at each frame, so on a slow machine a quick
/// click, or a word typed and entered, would be lost or jumbled if all that had happened came at once.
class EventQueue {
public:
    void push(InputEvent event);
    /// The next events whose order cannot matter to a panel. `typing` is whether a text field has the keyboard.
    std::vector<InputEvent> takeForFrame(bool typing);

private:
    std::deque<InputEvent> events_;
};

}  // namespace hw
