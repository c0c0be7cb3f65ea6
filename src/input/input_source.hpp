#pragma once

#include <array>
#include <cstdint>
#include <string>
#include <variant>
#include <vector>

#include "core/geometry.hpp"

namespace hw {

struct KeyEvent {
    std::string key;  ///< as in input/control_names.hpp
    bool down = true;
};
struct TextEvent {
    char32_t character = 0;
};
enum class MouseButton : std::uint8_t { Left, Right, Middle };
struct ButtonEvent {
    MouseButton button = MouseButton::Left;
    bool down = true;
};
struct MoveEvent {
    glm::dvec2 pixel;  ///< of the picture, from its top left
};
/// The pointer has left the window.
struct LeaveEvent {};
struct WheelEvent {
    double notches = 0;  ///< away from the user
};
using InputEvent = std::variant<KeyEvent, TextEvent, ButtonEvent, MoveEvent, LeaveEvent, WheelEvent>;

/// A joystick as it is now, laid out as GLFW lays out a gamepad.
struct Pad {
    int id = 0;
    std::string name;
    std::string guid;
    bool mapped = true;  ///< if not, nobody knows which button is which, and the rest is unset
    std::array<bool, 15> buttons{};
    /// Left x and y, right x and y (y is down), then the triggers, which rest at -1.
    std::array<float, 6> axes{0, 0, 0, 0, -1, -1};
};

/// What has happened since the last frame.
struct InputFrame {
    std::vector<InputEvent> events;
    std::vector<Pad> pads;  ///< all that are plugged in
};

/// A window, or a script that stands in for one.
class InputSource {
public:
    virtual ~InputSource() = default;
    virtual InputFrame poll() = 0;
};

}  // namespace hw
