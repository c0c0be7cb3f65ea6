#pragma once

#include <fstream>
#include <stdexcept>

#include "core/files.hpp"

namespace hw {

/// The file appears whole or not at all.
inline void writeStream(const std::filesystem::path& path, const std::function<void(std::ostream&)>& write) {
    writeAtomically(path, [&](const std::filesystem::path& temporary) {
        std::ofstream file(temporary, std::ios::binary);
        write(file);
        file.close();
        if (!file) throw std::runtime_error(path.string() + ": writing failed. Check that the disk has room.");
    });
}

}  // namespace hw
