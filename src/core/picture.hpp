#pragma once

#include <filesystem>
#include <vector>

#include "core/colour.hpp"

namespace hw {

struct Picture {
    int width = 0;
    int height = 0;
    std::vector<Rgba> pixels;  ///< row by row from the top left
};

/// Writes the colours without alpha. The file appears whole or not at all.
void writePng(const std::filesystem::path& path, const Picture& picture);

}  // namespace hw
