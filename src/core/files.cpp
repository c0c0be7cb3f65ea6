#include "core/files.hpp"

#include <fcntl.h>
#include <fmt/core.h>
#include <sys/stat.h>
#include <unistd.h>

#include <cerrno>
#include <cstdlib>
#include <random>
#include <system_error>

#include <algorithm>
#include "core/error.hpp"

namespace hw {
namespace {

namespace fs = std::filesystem;

std::string lastSystemError() {
    return std::generic_category().message(errno);
}

}  // namespace

void writeAtomically(const fs::path& path, const std::function<void(const fs::path&)>& write) {
    const fs::path folder = path.has_parent_path() ? path.parent_path() : ".";
    std::error_code error;
    if (!fs::is_directory(folder, error)) {
        throw InputError(path, "its folder does not exist. Make the folder, or choose another.");
    }
    if (fs::exists(path, error) && !fs::is_regular_file(path, error)) {
        throw InputError(path, "this is a folder or a device. Give the name of a file to write.");
    }
    // The extension is kept, because some writers choose their format by it.
    const fs::path temporary =
        folder / fmt::format(".partial-{:08x}{}", std::random_device()(), path.extension().string());
    const int descriptor = ::open(temporary.c_str(), O_WRONLY | O_CREAT | O_EXCL | O_CLOEXEC, 0666);
    if (descriptor < 0) {
        throw InputError(path, fmt::format("cannot be written ({}). Choose another folder.", lastSystemError()));
    }
    ::close(descriptor);
    try {
        write(temporary);
        fs::rename(temporary, path);
    } catch (...) {
        fs::remove(temporary, error);
        throw;
    }
}

void requireFile(const fs::path& path) {
    std::error_code error;
    const fs::file_status status = fs::status(path, error);
    if (status.type() == fs::file_type::not_found)
        throw InputError(path, "no such file. Check the name and the folder.");
    if (fs::is_directory(status)) throw InputError(path, "this is a folder. Name a file in it.");
    if (::access(path.c_str(), R_OK) != 0) {
        throw InputError(path, fmt::format("cannot be read ({}). Check its permissions.", lastSystemError()));
    }
    if (!fs::is_regular_file(status)) throw InputError(path, "this is a pipe or a device. Save its data to a file.");
    if (fs::file_size(path, error) == 0) {
        throw InputError(path, "the file is empty. Copy it again, or check the program that wrote it.");
    }
}

std::vector<std::filesystem::path> filesIn(const std::filesystem::path& folder) {
    std::vector<std::filesystem::path> files;
    std::error_code error;
    for (const auto& entry : std::filesystem::directory_iterator(folder, error)) {
        if (entry.is_regular_file(error) && !entry.path().filename().string().starts_with('.'))
            files.push_back(entry.path());
    }
    std::ranges::sort(files);
    return files;
}

InputFile::InputFile(fs::path path) : path_(std::move(path)) {
    requireFile(path_);
    descriptor_ = ::open(path_.c_str(), O_RDONLY | O_CLOEXEC);
    if (descriptor_ < 0) {
        throw InputError(path_, fmt::format("cannot be read ({}). Check its permissions.", lastSystemError()));
    }
}

InputFile::~InputFile() {
    ::close(descriptor_);
}

std::uint64_t InputFile::size() const {
    struct stat status {};
    return ::fstat(descriptor_, &status) == 0 ? status.st_size : 0;
}

std::size_t InputFile::readInto(std::uint64_t offset, std::span<char> bytes) const {
    std::size_t done = 0;
    while (done < bytes.size()) {
        const ssize_t got = ::pread(descriptor_, &bytes[done], bytes.size() - done, static_cast<off_t>(offset + done));
        if (got == 0) break;
        if (got > 0) {
            done += got;
        } else if (errno != EINTR) {
            throw InputError(
                path_, fmt::format("reading failed ({}). Check the disk or share that holds it.", lastSystemError()));
        }
    }
    return done;
}

std::string InputFile::read(std::uint64_t offset, std::size_t most) const {
    std::string bytes(most, '\0');
    bytes.resize(readInto(offset, bytes));
    return bytes;
}

fs::path configFolder() {
    const char* config = std::getenv("XDG_CONFIG_HOME");
    if (config != nullptr && config[0] == '/') return fs::path(config) / "highwater";
    const char* home = std::getenv("HOME");
    return fs::path(home != nullptr ? home : "/") / ".config" / "highwater";
}

fs::path shippedPath(const fs::path& relative) {
    const fs::path programFolder = fs::read_symlink("/proc/self/exe").parent_path();
    fs::path installed = programFolder.parent_path() / "share" / "highwater" / relative;
    std::error_code error;
    if (fs::exists(installed, error)) return installed;
    for (fs::path folder = programFolder; folder.has_relative_path(); folder = folder.parent_path()) {
        const bool isCheckout = fs::exists(folder / "CMakePresets.json", error);
        if (isCheckout && fs::exists(folder / relative, error)) return folder / relative;
    }
    throw std::runtime_error(
        fmt::format("{} ships with Highwater, but is neither at {} nor in a checkout above the "
                    "program. Install Highwater again.",
                    relative.string(), installed.string()));
}

}  // namespace hw
