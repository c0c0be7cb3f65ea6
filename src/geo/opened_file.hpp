#pragma once

#include <cstdint>
#include <filesystem>
#include <string>

namespace hw {

/// A file as it was when its header was read. Another file's pixels would be put where this one's header says.
class OpenedFile {
public:
    OpenedFile() = default;
    explicit OpenedFile(const std::filesystem::path& path);

    /// Throws InputError if it has been written over or replaced. One that is removed or cut short gives what it can.
    void requireSame() const;

private:
    std::filesystem::path path_;
    std::string stamp_;
    std::uintmax_t size_ = 0;
    std::size_t startDigest_ = 0;
};

}  // namespace hw
