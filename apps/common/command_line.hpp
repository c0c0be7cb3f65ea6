#pragma once

#include <exception>
#include <functional>
#include <string>
#include <vector>

namespace hw {

/// One flag, or a command's positional arguments.
struct Option {
    std::string names;      ///< "--json", "-o,--output", or with no dash a positional such as "SCENE"
    std::string valueName;  ///< such as "X,Y"; empty for a switch, which takes no value
    std::string help;
    /// Called with each value (for a switch, with none) before the command runs. An InputError that it throws gives
    /// the cause and the advice; the flag's name is put before them. values.hpp has parsers that do so.
    std::function<void(const std::string&)> take;
    bool repeats = false;
    bool required = false;
    std::string group = "Options";  ///< its heading in --help
};

/// The switch that sets `on`.
Option switchOption(std::string names, std::string help, bool& on);

/// A program or a subcommand, described without CLI11, which only command_line.cpp includes.
struct Command {
    std::string name;
    std::string summary;
    std::vector<std::string> examples;  ///< each is what follows its name
    std::vector<Option> options;
    /// Returns the exit code. It must own whatever the options write to. InputError gives exit code 2, others 1.
    std::function<int()> run;
    /// Of a program: puts into words an error that is no InputError. If null, its message stands.
    std::string (*explain)(const std::exception&) = nullptr;
};

/// Reads the command line, runs the command, prints what goes wrong, and returns the exit code. With `subcommands`, one
/// of them is run, and `program` gives only the help.
int runProgram(const Command& program, const std::vector<Command>& subcommands, int argc, char** argv);

}  // namespace hw
