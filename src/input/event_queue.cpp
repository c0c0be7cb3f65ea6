#include "input/event_queue.hpp"

#include <algorithm>

namespace hw {

void EventQueue::push(InputEvent event) {
    if (std::holds_alternative<MoveEvent>(event) && !events_.empty() &&
        std::holds_alternative<MoveEvent>(events_.back())) {
        events_.pop_back();
    }
    events_.push_back(std::move(event));
}

std::vector<InputEvent> EventQueue::takeForFrame(bool typing) {
    std::vector<InputEvent> taken;
    const auto takeOne = [&] {
        taken.push_back(std::move(events_.front()));
        events_.pop_front();
    };
    while (!events_.empty()) {
        if (std::holds_alternative<ButtonEvent>(events_.front())) {
            // A panel must see the pointer arrive before it is clicked.
            if (taken.empty()) takeOne();
            break;
        }
        const auto* key = std::get_if<KeyEvent>(&events_.front());
        if (key == nullptr || !key->down || key->key == "Shift") {
            takeOne();
            continue;
        }
        const bool writes = events_.size() > 1 && std::holds_alternative<TextEvent>(events_[1]);
        if (typing && !writes && !taken.empty()) break;
        takeOne();
        if (writes) takeOne();
        if (!typing || !writes) break;
    }
    return taken;
}

}  // namespace hw
