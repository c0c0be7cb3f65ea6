#include "manuals.hpp"

#include <fmt/core.h>

#include <algorithm>

#include "core/output_stream.hpp"
#include "core/text.hpp"

namespace hw {
namespace {

/// Text that roff prints as it stands.
std::string roff(std::string_view text) {
    std::string escaped = "\\&";
    for (const char c : text) {
        escaped += c == '\\' ? "\\e" : c == '-' ? "\\-" : c == '\n' ? "\n\\&" : std::string(1, c);
    }
    return escaped;
}

bool isFlag(const Option& option) {
    return option.names.starts_with('-');
}

std::string synopsisOf(const Command& command, const std::string& calledAs, bool hasSubcommands) {
    std::string text =
        fmt::format(".SH SYNOPSIS\n.B {}\n{}[OPTIONS]", roff(calledAs), hasSubcommands ? "COMMAND " : "");
    for (const Option& option : command.options) {
        if (isFlag(option)) continue;
        const std::string name = option.names + (option.repeats ? "..." : "");
        text += option.required ? " " + name : " [" + name + "]";
    }
    return text + '\n';
}

std::string optionsOf(const Command& command) {
    std::vector<std::string> groups;
    for (const Option& option : command.options) {
        if (std::ranges::find(groups, option.group) == groups.end()) groups.push_back(option.group);
    }
    std::string text = groups.empty() ? "" : ".SH OPTIONS\n";
    for (const std::string& group : groups) {
        if (group != Option().group) text += fmt::format(".SS {}\n", roff(group));
        for (const Option& option : command.options) {
            if (option.group != group) continue;
            text += fmt::format(".TP\n\\fB{}\\fR \\fI{}\\fR\n{}\n", roff(option.names),
                                roff(isFlag(option) ? option.valueName : ""), roff(option.help));
        }
    }
    return text;
}

std::string pageOf(const Command& command, const std::string& calledAs, const std::string& title,
                   const std::vector<Command>& subcommands, std::string_view version) {
    std::string text = fmt::format(".\\\" -*- coding: UTF-8 -*-\n.TH {} 1 \"\" \"Highwater {}\"\n.SH NAME\n{} \\- {}\n",
                                   title, version, title, roff(command.summary));
    text += synopsisOf(command, calledAs, !subcommands.empty());
    if (!subcommands.empty()) text += ".SH COMMANDS\n";
    for (const Command& each : subcommands)
        text += fmt::format(".TP\n.BR {}\\-{} (1)\n{}\n", title, each.name, roff(each.summary));
    text += optionsOf(command) + ".SH EXAMPLES\n.nf\n";
    for (const std::string& example : command.examples) text += roff(fmt::format("{} {}", calledAs, example)) + '\n';
    return text +
           ".fi\n.SH EXIT STATUS\n0 on success, 2 for bad input or usage, and 1 for any other failure.\n"
           ".SH SEE ALSO\nThe manual, in share/doc/highwater under the prefix that this was installed to.\n";
}

std::string flagsOf(const Command& command) {
    std::string flags = "--help";
    for (const Option& option : command.options) {
        if (isFlag(option)) flags += fmt::format(" {}", split(option.names, ',').back());
    }
    return flags;
}

/// Commands and flags are completed here, and all else as a file's name.
std::string completionOf(const Command& program, const std::vector<Command>& subcommands) {
    std::string names;
    std::string cases;
    for (const Command& command : subcommands) {
        names += command.name + ' ';
        cases += fmt::format("        {}) words='{}' ;;\n", command.name, flagsOf(command));
    }
    std::string function = "_" + program.name;
    std::ranges::replace(function, '-', '_');
    return fmt::format(R"sh({0}() {{
    local word=${{COMP_WORDS[COMP_CWORD]}} words='{2} --version'
    ((COMP_CWORD == 1)) || case ${{COMP_WORDS[1]}} in
{3}    esac
    if [[ $word != -* ]]; then
        words=
        ((COMP_CWORD > 1)) || words='{4}'
    fi
    mapfile -t COMPREPLY < <(compgen -W "$words" -- "$word")
}}
complete -o default -F {0} {1}
)sh",
                       function, program.name, flagsOf(program), cases, names);
}

void write(const std::filesystem::path& file, const std::string& text) {
    std::filesystem::create_directories(file.parent_path());
    writeStream(file, [&](std::ostream& out) { out << text; });
}

}  // namespace

void writeManuals(const Command& program, const std::vector<Command>& subcommands, std::string_view version,
                  const std::filesystem::path& folder) {
    write(folder / "completions" / program.name, completionOf(program, subcommands));
    for (const Command& command : subcommands) {
        const std::string title = program.name + "-" + command.name;
        write(folder / "man1" / (title + ".1"), pageOf(command, program.name + " " + command.name, title, {}, version));
    }
    write(folder / "man1" / (program.name + ".1"), pageOf(program, program.name, program.name, subcommands, version));
}

}  // namespace hw
