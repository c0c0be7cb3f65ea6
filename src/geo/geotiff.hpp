#pragma once

#include <filesystem>
#include <functional>
#include <span>
#include <string>
#include <vector>

#include "geo/crs.hpp"

namespace hw {

/// Writes named Float64 bands with no position on Earth. Pixels run row by row from the top left, each with a value
/// for every band. The file appears whole or not at all.
void writeGeoTiff(const std::filesystem::path& path, int width, int height, const std::vector<std::string>& bandNames,
                  std::span<const double> pixelInterleaved);

/// One band of values on the ground, which is made some rows at a time.
struct OutputMap {
    SampleGrid grid;  ///< of the pixels' centres
    Crs crs;
    std::string description;
    std::string unit;
    bool isClasses = false;  ///< whole numbers from 1 to 255
    std::vector<std::pair<std::string, std::string>> metadata;
    /// For a band of the grid's rows; NaN is no data.
    std::function<std::vector<float>(const SampleGrid&)> valuesOn;
};

/// Tiled and compressed. No data is -9999, or 0 for classes.
void writeGeoTiff(const std::filesystem::path& path, const OutputMap& map);

/// The outlines of the pixels that have data, as the polygons of a GeoPackage, or of GeoJSON in degrees.
void writeOutline(const std::filesystem::path& path, const OutputMap& map);

}  // namespace hw
