#include "input/control_names.hpp"

#define GLFW_INCLUDE_NONE
#include <GLFW/glfw3.h>

namespace hw {
namespace {

std::vector<KeyName> listKeys() {
    std::vector<KeyName> keys = {{GLFW_KEY_SPACE, "Space"},
                                 {GLFW_KEY_APOSTROPHE, "Apostrophe"},
                                 {GLFW_KEY_COMMA, "Comma"},
                                 {GLFW_KEY_MINUS, "Minus"},
                                 {GLFW_KEY_KP_SUBTRACT, "Minus"},
                                 {GLFW_KEY_PERIOD, "Period"},
                                 {GLFW_KEY_SLASH, "Slash"},
                                 {GLFW_KEY_KP_DIVIDE, "Slash"},
                                 {GLFW_KEY_SEMICOLON, "Semicolon"},
                                 {GLFW_KEY_EQUAL, "Equal"},
                                 {GLFW_KEY_KP_ADD, "Equal"},
                                 {GLFW_KEY_LEFT_BRACKET, "LeftBracket"},
                                 {GLFW_KEY_BACKSLASH, "Backslash"},
                                 {GLFW_KEY_RIGHT_BRACKET, "RightBracket"},
                                 {GLFW_KEY_GRAVE_ACCENT, "Grave"},
                                 {GLFW_KEY_ESCAPE, "Escape"},
                                 {GLFW_KEY_ENTER, "Enter"},
                                 {GLFW_KEY_KP_ENTER, "Enter"},
                                 {GLFW_KEY_TAB, "Tab"},
                                 {GLFW_KEY_BACKSPACE, "Backspace"},
                                 {GLFW_KEY_INSERT, "Insert"},
                                 {GLFW_KEY_DELETE, "Delete"},
                                 {GLFW_KEY_RIGHT, "Right"},
                                 {GLFW_KEY_LEFT, "Left"},
                                 {GLFW_KEY_DOWN, "Down"},
                                 {GLFW_KEY_UP, "Up"},
                                 {GLFW_KEY_PAGE_UP, "PageUp"},
                                 {GLFW_KEY_PAGE_DOWN, "PageDown"},
                                 {GLFW_KEY_HOME, "Home"},
                                 {GLFW_KEY_END, "End"},
                                 {GLFW_KEY_PRINT_SCREEN, "PrintScreen"},
                                 {GLFW_KEY_PAUSE, "Pause"},
                                 {GLFW_KEY_LEFT_SHIFT, "Shift"},
                                 {GLFW_KEY_RIGHT_SHIFT, "Shift"},
                                 {GLFW_KEY_LEFT_CONTROL, "Ctrl"},
                                 {GLFW_KEY_RIGHT_CONTROL, "Ctrl"},
                                 {GLFW_KEY_LEFT_ALT, "Alt"},
                                 {GLFW_KEY_RIGHT_ALT, "Alt"},
                                 {GLFW_KEY_LEFT_SUPER, "Super"},
                                 {GLFW_KEY_RIGHT_SUPER, "Super"}};
    for (char letter = 'A'; letter <= 'Z'; ++letter) keys.push_back({GLFW_KEY_A + letter - 'A', {letter}});
    for (int digit = 0; digit < 10; ++digit) {
        keys.push_back({GLFW_KEY_0 + digit, std::to_string(digit)});
        keys.push_back({GLFW_KEY_KP_0 + digit, "Keypad" + std::to_string(digit)});
    }
    for (int f = 1; f <= 24; ++f) keys.push_back({GLFW_KEY_F1 + f - 1, "F" + std::to_string(f)});
    return keys;
}

}  // namespace

const std::vector<KeyName>& keyNames() {
    static const std::vector<KeyName> keys = listKeys();
    return keys;
}

}  // namespace hw
