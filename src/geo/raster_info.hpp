#pragma once

#include <filesystem>
#include <glm/mat2x2.hpp>
#include <optional>
#include <string>
#include <vector>

#include "core/colour.hpp"
#include "core/geometry.hpp"
#include "geo/gdal_scope.hpp"
#include "geo/opened_file.hpp"

namespace hw {

/// A grid of pixels on a map. Pixel coordinates run from the outer corner of the first pixel.
struct PixelGrid {
    glm::dvec2 corner;
    glm::dmat2 axes;  ///< the steps to the next column and the next row
    glm::ivec2 size;

    glm::dvec2 toMap(glm::dvec2 pixel) const { return corner + axes * pixel; }
    double pixelCount() const { return static_cast<double>(size.x) * size.y; }
    Box2 bounds() const;
};

/// What a raster's header says.
struct RasterInfo {
    enum class Content { Numbers, Grey, Palette, Colour };

    struct Band {
        int number = 1;
        std::optional<double> noData;
    };

    std::filesystem::path file;  ///< as the user gave it
    std::string gdalName;
    std::shared_ptr<const std::string> copy;   ///< keeps what `gdalName` names, if that is in memory
    std::vector<std::filesystem::path> parts;  ///< every file that it is made of
    OpenedFile opened;
    PixelGrid grid;
    std::string crsWkt;                 ///< empty if it has none
    std::vector<glm::ivec2> overviews;  ///< their sizes
    glm::ivec2 blockSize;

    Content content = Content::Numbers;
    std::vector<Band> bands;  ///< one, or red, green and blue; then alpha, if `hasAlpha`
    bool hasAlpha = false;
    bool hasMask = false;
    bool isByte = false;
    bool isFloat = false;
    std::vector<Rgba> palette;
    double scale = 1;
    double offset = 0;
    std::string unitName;                  ///< of the first band
    std::optional<double> metresPerZUnit;  ///< by the CRS
    bool positiveDown = false;
    std::string attribution;

    bool remote = false;
    bool sequential = false;  ///< can be decoded only from its start
    bool usesNetcdf = false;

    bool inStrips() const { return blockSize.x >= grid.size.x && blockSize.y <= 64; }
    /// How many pixels lie along a side of one of this overview's. Overview -1 is the raster itself.
    glm::dvec2 reduction(int overview) const;
    /// The coarsest overview that is reduced by no more than `factor`.
    int overviewFor(double factor) const;
};

struct OpenRaster {
    RasterInfo info;
    Dataset dataset;  ///< to be used and closed under a NetcdfLock if info.usesNetcdf
};

/// Throws InputError or NetworkRefused.
OpenRaster openRaster(const std::filesystem::path& file, bool allowNetwork);

}  // namespace hw
