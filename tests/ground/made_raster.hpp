#pragma once

#include <gdal_priv.h>

#include <array>
#include <filesystem>
#include <functional>
#include <string>
#include <vector>

#include "core/geometry.hpp"

namespace hw::test {

/// A raster for a test to write.
struct MadeRaster {
    glm::ivec2 size{20, 20};
    std::array<double, 6> transform{500'000, 10, 0, 4'500'200, 0, -10};
    std::string crs = "EPSG:32618";  ///< empty for none
    GDALDataType type = GDT_Float32;
    int bands = 1;
    /// Of a band, from 0, at a pixel's centre on the map.
    std::function<double(glm::dvec2, int)> value;
    std::function<void(GDALDataset&)> adjust;
    std::string driver = "GTiff";
    std::vector<std::string> options;
    std::vector<int> overviews;

    std::filesystem::path write(const std::filesystem::path& file) const;
    /// The file's content.
    std::string bytes() const;
};

}  // namespace hw::test
