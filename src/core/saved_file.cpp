#include "core/saved_file.hpp"

#include <fcntl.h>
#include <fmt/core.h>
#include <unistd.h>

#include <cerrno>
#include <fstream>

#include "core/error.hpp"
#include "core/files.hpp"

namespace hw {
namespace {

namespace fs = std::filesystem;

/// Without this a power cut can leave the new name on an empty file, and a share may report a full disk only now.
bool reachesDisk(const fs::path& file) {
    const int descriptor = ::open(file.c_str(), O_WRONLY | O_CLOEXEC);
    const bool done = descriptor >= 0 && (::fsync(descriptor) == 0 || errno == EINVAL);
    if (descriptor >= 0) ::close(descriptor);
    return done;
}

void writeText(const fs::path& path, const std::string& text, fs::perms permissions) {
    writeAtomically(path, [&](const fs::path& temporary) {
        std::ofstream file(temporary, std::ios::binary);
        file << text;
        file.close();
        if (!file || !reachesDisk(temporary)) throw InputError(path, "writing failed. Check that the disk has room.");
        std::error_code error;  // Some shares have no permissions.
        if (permissions != fs::perms::unknown) fs::permissions(temporary, permissions, error);
    });
}

}  // namespace

void saveWithBackup(const fs::path& path, const std::string& text) {
    std::error_code error;
    if (!fs::is_regular_file(path, error)) return writeText(path, text, fs::perms::unknown);
    const fs::perms permissions = fs::status(path).permissions();
    if (fs::file_size(path) > 0) {
        const InputFile before(path);
        writeText(path.string() + ".bak", before.read(0, before.size()), permissions);
    }
    // A link stays a link.
    writeText(fs::canonical(path), text, permissions);
}

bool isShippedIn(const fs::path& path, const fs::path& folder) {
    std::error_code error;
    const fs::path parent = fs::weakly_canonical(fs::absolute(path, error), error).parent_path();
    return fs::equivalent(parent, shippedPath(folder), error);
}

fs::path unusedPath(const fs::path& folder, std::string_view stem, std::string_view ending) {
    for (int number = 1;; ++number) {
        fs::path path = folder / fmt::format("{}{}{}", stem, number == 1 ? "" : fmt::format("-{}", number), ending);
        std::error_code error;
        if (!fs::exists(path, error)) return path;
    }
}

fs::path pathFrom(const fs::path& folder, const fs::path& file) {
    std::error_code error;
    const fs::path parent = fs::weakly_canonical(fs::absolute(file).parent_path(), error);
    if (error) return file;
    const fs::path start = fs::weakly_canonical(fs::absolute(folder / "."), error);
    return (parent / file.filename()).lexically_normal().lexically_proximate(start);
}

}  // namespace hw
