#pragma once

#include <span>
#include <string_view>
#include <variant>

#include "state/commands.hpp"

namespace hw {

/// Something that goes on for as long as its key is held, and as strongly as its stick is pushed.
enum class Effort : std::uint8_t {
    Forward,
    Back,
    Left,
    Right,
    Up,
    Down,
    LookUp,
    LookDown,
    LookLeft,
    LookRight,
    Fast,
    ScrubForward,
    ScrubBack,
};

/// What a key or button can be bound to.
struct Function {
    std::string_view name;  ///< in a bindings file
    std::string_view group;
    std::string_view description;
    std::variant<Action, Effort> effect;
};

/// In the order of the help.
std::span<const Function> allFunctions();

}  // namespace hw
