#include "command_line.hpp"

#include <fmt/core.h>
#include <CLI/CLI.hpp>
#include <cstdio>

#include "core/error.hpp"
#include "core/text.hpp"
#include "manuals.hpp"
#include "shader_cache.hpp"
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

void declare(CLI::App& app, const Command& command, const std::string& calledAs) {
    app.allow_extras();
    for (const Option& option : command.options) declare(app, option);
    std::string footer = "Examples:";
    for (const std::string& example : command.examples) footer += fmt::format("\n  {} {}", calledAs, example);
    app.footer(footer);
}

[[noreturn]] void refuseUnknown(const std::string& word, const std::vector<std::string>& known,
                                std::string_view where) {
    const auto nearest = nearestWord(word.substr(0, word.find('=')), known);
    throw InputError(fmt::format("{} is not understood. {}See \"{} --help\".", inQuotes(word),
                                 nearest ? fmt::format("Did you mean {}? ", *nearest) : "", where));
}

int runParsed(const CLI::App& app, const Command& command, const std::string& calledAs) {
    std::vector<std::string> extras = app.remaining();
    std::erase(extras, "--");
    if (extras.empty()) return command.run();
    std::vector<std::string> known(command.options.size());
    std::ranges::transform(command.options, known.begin(),
                           [](const Option& option) { return split(option.names, ',').back(); });
    refuseUnknown(extras.front(), known, calledAs);
}

int runChosen(const CLI::App& app, const std::vector<Command>& commands) {
    std::vector<std::string> known(commands.size());
    std::ranges::transform(commands, known.begin(), &Command::name);
    if (!app.remaining().empty()) refuseUnknown(app.remaining().front(), known, app.get_name());
    for (const Command& command : commands) {
        const CLI::App* chosen = app.get_subcommand(command.name);
        if (chosen->parsed()) return runParsed(*chosen, command, app.get_name() + " " + command.name);
    }
    fmt::print(stderr, "{}", app.help());
    return 2;
}

int run(const Command& program, const std::vector<Command>& subcommands, int argc, char** argv) {
    // For the build alone, so it is in no --help.
    if (argc == 3 && std::string_view(argv[1]) == "--write-manuals") {
        writeManuals(program, subcommands, HIGHWATER_VERSION, argv[2]);
        return 0;
    }
    CLI::App app(program.summary, program.name);
    app.get_formatter()->column_width(34);
    app.get_formatter()->label("SUBCOMMAND", "COMMAND");
    app.set_version_flag("--version", program.name + " " HIGHWATER_VERSION);
    app.require_subcommand(0, 1);
    declare(app, program, program.name);
    for (const Command& command : subcommands) {
        declare(*app.add_subcommand(command.name, command.summary)->group("Commands"), command,
                program.name + " " + command.name);
    }
    try {
        app.parse(argc, argv);
    } catch (const CLI::Success& helpOrVersion) {
        return app.exit(helpOrVersion);
    } catch (const CLI::ParseError& error) {
        const auto chosen = app.get_subcommands();
        throw InputError(fmt::format("{}. See \"{} {}--help\".", error.what(), program.name,
                                     chosen.empty() ? "" : chosen.front()->get_name() + " "));
    }
    const int code = subcommands.empty() ? runParsed(app, program, program.name) : runChosen(app, subcommands);
    if (std::fflush(stdout) != 0)
        throw std::runtime_error("the output could not be written. Check that the disk has room.");
    return code;
}

}  // namespace

Option switchOption(std::string names, std::string help, bool& on) {
    return {std::move(names), "", std::move(help), [&on](const std::string&) { on = true; }};
}

int runProgram(const Command& program, const std::vector<Command>& subcommands, int argc, char** argv) {
    const auto fail = [&](const char* message, int code) {
        std::fprintf(stderr, "%s: error: %s\n", program.name.c_str(), printable(message).c_str());
        return code;
    };
    try {
        avoidShaderCacheOnFullDisk();
        return run(program, subcommands, argc, argv);
    } catch (const InputError& error) {
        return fail(error.what(), 2);
    } catch (const std::bad_alloc&) {
        return fail("out of memory. Close other programs, or show a smaller area with the scene's \"bounds\".", 1);
    } catch (const std::exception& error) {
        return fail(program.explain != nullptr ? program.explain(error).c_str() : error.what(), 1);
    }
}

}  // namespace hw
