#pragma once

#include <filesystem>
#include <span>
#include <string>
#include <vector>

namespace hw {

/// Writes named Float64 bands with no position on Earth. Pixels run row by row from the top left, each with a value
/// for every band. The file appears whole or not at all.
void writeGeoTiff(const std::filesystem::path& path, int width, int height, const std::vector<std::string>& bandNames,
                  std::span<const double> pixelInterleaved);

}  // namespace hw
