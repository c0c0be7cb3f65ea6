#include <fmt/core.h>
#include <CLI/CLI.hpp>
#include <cstdio>
#include <cstdlib>

#include "command.hpp"
#include "core/error.hpp"
#include "core/text.hpp"
#include "values.hpp"

namespace hw {
namespace {

void declare(CLI::App& app, const Option& option) {
    if (option.valueName.empty()) {
        app.add_flag_callback(
               option.names, [&option] { option.take({}); }, option.help)
            ->group(option.group);
        return;
    }
    const auto takeAll = [&option](const CLI::results_t& values) {
        const std::string_view flag = split(option.names, ',').back();
        if (values.size() > 1 && !option.repeats) throw InputError(fmt::format("{} is given twice. Keep one.", flag));
        for (const std::string& value : values) blamingFlag(flag, [&] { option.take(value); });
        return true;
    };
    CLI::Option* added = app.add_option(option.names, takeAll, option.help)->group(option.group);
    added->required(option.required)->take_all();
    if (option.names.starts_with('-')) {
        added->type_name(option.valueName);
    } else if (option.repeats) {
        added->expected(1, -1)->allow_extra_args();
    }
}

void declare(CLI::App& app, const Command& command) {
    CLI::App* added = app.add_subcommand(command.name, command.summary)->group("Commands")->allow_extras();
    for (const Option& option : command.options) declare(*added, option);
    std::string footer = "Examples:";
    for (const std::string& example : command.examples)
        footer += fmt::format("\n  highwater {} {}", command.name, example);
    added->footer(footer);
}

[[noreturn]] void refuseUnknown(const std::string& word, const std::vector<std::string>& known,
                                std::string_view where) {
    const auto nearest = nearestWord(word.substr(0, word.find('=')), known);
    throw InputError(fmt::format("{} is not understood. {}See \"{} --help\".", inQuotes(word),
                                 nearest ? fmt::format("Did you mean {}? ", *nearest) : "", where));
}

int runChosen(const CLI::App& app, const std::vector<Command>& commands) {
    std::vector<std::string> known(commands.size());
    std::ranges::transform(commands, known.begin(), &Command::name);
    if (!app.remaining().empty()) refuseUnknown(app.remaining().front(), known, "highwater");
    for (const Command& command : commands) {
        const CLI::App* chosen = app.get_subcommand(command.name);
        if (!chosen->parsed()) continue;
        std::vector<std::string> extras = chosen->remaining();
        std::erase(extras, "--");
        if (extras.empty()) return command.run();
        known.clear();
        for (const Option& option : command.options) known.emplace_back(split(option.names, ',').back());
        refuseUnknown(extras.front(), known, "highwater " + command.name);
    }
    fmt::print(stderr, "{}", app.help());
    return 2;
}

int run(int argc, char** argv) {
    const std::vector<Command> commands = allCommands();
    CLI::App app("Highwater shows a flood model's output as a 3D city.", "highwater");
    app.get_formatter()->column_width(34);
    app.get_formatter()->label("SUBCOMMAND", "COMMAND");
    app.set_version_flag("--version", "highwater " HIGHWATER_VERSION);
    app.allow_extras()->require_subcommand(0, 1);
    app.footer(
        "Examples:\n"
        "  highwater view                            the demo\n"
        "  highwater view my-run --terrain dem.tif   a model run over your own terrain\n"
        "  highwater render my-scene -o flood.png    a picture, with no display\n"
        "  highwater probe --help                    a command's flags and examples");
    for (const Command& command : commands) declare(app, command);
    try {
        app.parse(argc, argv);
    } catch (const CLI::Success& helpOrVersion) {
        return app.exit(helpOrVersion);
    } catch (const CLI::ParseError& error) {
        const auto chosen = app.get_subcommands();
        throw InputError(fmt::format("{}. See \"highwater {}--help\".", error.what(),
                                     chosen.empty() ? "" : chosen.front()->get_name() + " "));
    }
    const int code = runChosen(app, commands);
    if (std::fflush(stdout) != 0)
        throw std::runtime_error("the output could not be written. Check that the disk has room.");
    return code;
}

int fail(const char* message, int code) {
    std::fprintf(stderr, "highwater: error: %s\n", printable(message).c_str());
    return code;
}

}  // namespace
}  // namespace hw

int main(int argc, char** argv) {
    // HDF5's lock would keep a running model from writing to a file that is open here.
    setenv("HDF5_USE_FILE_LOCKING", "FALSE", 0);
    try {
        return hw::run(argc, argv);
    } catch (const hw::InputError& error) {
        return hw::fail(error.what(), 2);
    } catch (const std::bad_alloc&) {
        return hw::fail("out of memory. Close other programs, or show a smaller area with the scene's \"bounds\".", 1);
    } catch (const std::exception& error) {
        return hw::fail(error.what(), 1);
    }
}
