#pragma once

#include <cstdint>
#include <filesystem>
#include <functional>
#include <span>
#include <string>
#include <vector>

namespace hw {

/// Has `write` fill a temporary file beside `path`, then renames it, so that `path` appears whole or not at all.
/// Throws InputError if the folder is missing or cannot be written.
void writeAtomically(const std::filesystem::path& path, const std::function<void(const std::filesystem::path&)>& write);

/// Throws InputError, with the cause, unless `path` is a readable file that is not empty.
void requireFile(const std::filesystem::path& path);

/// The plain files in a folder that are not hidden, in the order of their names.
std::vector<std::filesystem::path> filesIn(const std::filesystem::path& folder);

/// A file held open for reading at any offset. Safe on any thread. Unlike a mapped file, it can be cut or replaced
/// while open without ending the process.
class InputFile {
public:
    /// Throws as requireFile() does.
    explicit InputFile(std::filesystem::path path);
    ~InputFile();
    InputFile(const InputFile&) = delete;
    InputFile& operator=(const InputFile&) = delete;

    const std::filesystem::path& path() const { return path_; }
    /// As it is now.
    std::uint64_t size() const;
    /// Returns how many bytes there were, which is fewer only at the end of the file. Throws InputError.
    std::size_t readInto(std::uint64_t offset, std::span<char> bytes) const;
    std::string read(std::uint64_t offset, std::size_t most) const;

private:
    std::filesystem::path path_;
    int descriptor_ = -1;
};

/// $XDG_CONFIG_HOME/highwater. It may not exist.
std::filesystem::path configFolder();

/// A file or folder that ships with the program, such as "data/demo". Throws if it cannot be found.
std::filesystem::path shippedPath(const std::filesystem::path& relative);

}  // namespace hw
