#pragma once

#include <filesystem>
#include <optional>
#include <string>
#include <vector>

#include "geo/crs.hpp"

namespace hw {

/// The files of one layer of a scene, and what the user says of them in place of what they say themselves.
struct LayerSource {
    std::vector<std::filesystem::path> files;
    Crs crs;
    std::optional<double> metresPerZUnit;
    double zOffsetM = 0;
    bool allowNetwork = false;
    std::string attribution;                          ///< for imagery
    std::size_t memoryBytes = std::size_t{96} << 20;  ///< the most that a layer of rasters keeps of its pixels
};

}  // namespace hw
