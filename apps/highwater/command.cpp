#include "command.hpp"

namespace hw {

Option switchOption(std::string names, std::string help, bool& on) {
    return {std::move(names), "", std::move(help), [&on](const std::string&) { on = true; }};
}

std::vector<Command> allCommands() {
    return {
        viewCommand(),

        renderCommand(),

        infoCommand(),   probeCommand(),

        layoutCommand(),

        benchCommand(),

        doctorCommand(),

        cacheCommand(),
    };
}

}  // namespace hw
