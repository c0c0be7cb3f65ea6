#pragma once

#include <array>
#include <string>
#include <vector>

namespace hw {

/// A key is named by its place on a US keyboard. Both Shift keys share a name, as do Ctrl, Alt, Super and Enter.
struct KeyName {
    int glfwKey = 0;
    std::string name;
};
const std::vector<KeyName>& keyNames();

/// In the order of Pad::buttons.
inline constexpr std::array padButtonNames = {"A",
                                              "B",
                                              "X",
                                              "Y",
                                              "LB",
                                              "RB",
                                              "Back",
                                              "Start",
                                              "Guide",
                                              "LeftStickPress",
                                              "RightStickPress",
                                              "DpadUp",
                                              "DpadRight",
                                              "DpadDown",
                                              "DpadLeft"};
/// The two ways of each stick's axis, in the order of Pad::axes, then the triggers.
inline constexpr std::array padAxisNames = {"LeftStickLeft",
                                            "LeftStickRight",
                                            "LeftStickUp",
                                            "LeftStickDown",
                                            "RightStickLeft",
                                            "RightStickRight",
                                            "RightStickUp",
                                            "RightStickDown",
                                            "LT",
                                            "RT"};

}  // namespace hw
