#pragma once

#include <filesystem>

#include "command_line.hpp"

namespace hw {

/// Writes `folder`/man1/NAME.1 for the program and each subcommand, and `folder`/completions/NAME for bash, from the
/// same descriptions as --help.
void writeManuals(const Command& program, const std::vector<Command>& subcommands, std::string_view version,
                  const std::filesystem::path& folder);

}  // namespace hw
