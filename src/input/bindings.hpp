#pragma once

#include <filesystem>
#include <string>
#include <vector>

#include "core/reporter.hpp"
#include "input/functions.hpp"

namespace hw {

struct Binding {
    std::vector<std::string> modifiers;  ///< controls that must be held first, sorted
    std::string control;
    const Function* function = nullptr;

    /// Such as "Shift+N".
    std::string text() const;
};

struct Bindings {
    std::vector<Binding> keyboard;
    std::vector<Binding> gamepad;
    double deadZone = 0;  ///< the share of a stick's or trigger's travel that is ignored
};

/// Those of config/bindings.json, which is built into the program.
Bindings defaultBindings();

/// The defaults with `file` laid over them: a function that it names has only the controls that it lists, and those
/// controls lose what they did before. Throws InputError.
Bindings readBindings(const std::filesystem::path& file, Reporter& reporter);

}  // namespace hw
