#pragma once

#include <filesystem>
#include <functional>

namespace hw {

/// Has `write` fill a temporary file beside `path`, then renames it, so that `path` appears whole or not at all.
/// Throws InputError if the folder is missing or cannot be written.
void writeAtomically(const std::filesystem::path& path, const std::function<void(const std::filesystem::path&)>& write);

/// Throws InputError, with the cause, unless `path` is a readable file that is not empty.
void requireFile(const std::filesystem::path& path);

/// $XDG_CONFIG_HOME/highwater. It may not exist.
std::filesystem::path configFolder();

/// A file or folder that ships with the program, such as "data/demo". Throws if it cannot be found.
std::filesystem::path shippedPath(const std::filesystem::path& relative);

}  // namespace hw
