#pragma once

#include <filesystem>
#include <functional>
#include <vector>

#include "geo/crs.hpp"

class GDALDataset;
class OGRLayer;

namespace hw {

struct GdalOutput {
    const char* driver = nullptr;
    glm::ivec2 size{0};  ///< zero for vectors
    int bands = 0;
    int type = 0;  ///< a GDALDataType
    std::vector<const char*> options;
};

/// Has `fill` write a new dataset, and say whether it could. The file appears whole or not at all.
void writeWithGdal(const std::filesystem::path& path, GdalOutput output, const std::function<bool(GDALDataset&)>& fill);

/// Of areas, or else of points. Null on failure.
OGRLayer* createLayer(GDALDataset& dataset, const std::string& name, const Crs& crs, bool ofAreas,
                      const char* const* options = nullptr);

}  // namespace hw
