#pragma once

#include <cmath>
#include <vector>

#include "core/reporter.hpp"
#include "geo/layer_source.hpp"
#include "geo/raster_reader.hpp"

namespace hw {

/// Files that lie on one grid of pixels, and so can be read as one raster with no seams.
struct Mosaic {
    struct Member {
        RasterInfo info;
        glm::ivec2 offset;  ///< of its first pixel
    };

    Crs crs;
    PixelGrid grid;
    std::vector<Member> members;  ///< where they overlap, the earlier wins
    bool remote = false;

    // Its place in the scene.
    Transform fromScene;
    glm::dmat2 pixelsPerUnit;
    Box2 bounds;
    glm::dvec2 firstCentre;
    double pixelM = 1;

    /// Whether any of it may lie in `area` of the scene.
    bool mayTouch(const Box2& area) const;
    /// From a point in `crs`. Rounded to 2^-20 of a pixel, so that a pixel's centre or edge is met exactly.
    glm::dvec2 toPixel(glm::dvec2 point) const {
        if (wrapsLongitude) point.x = centreLongitude + std::remainder(point.x - centreLongitude, 360.0);
        return roundFinely(pixelsPerUnit * (point - grid.corner));
    }
    bool covers(glm::dvec2 pixel) const {
        return pixel.x >= 0 && pixel.y >= 0 && pixel.x <= grid.size.x && pixel.y <= grid.size.y;
    }
    /// The level whose pixels, 2^level of the finest across, suit samples `spacing` apart.
    int levelFor(double spacing) const;

    static glm::dvec2 roundFinely(glm::dvec2 value) {
        constexpr double shifter = 0x1.8p32;  // its last bit is worth 2^-20
        return (value + shifter) - shifter;
    }

    bool wrapsLongitude = false;
    double centreLongitude = 0;
};

/// Opens a layer's files and groups them. Given `skipDeadServers`, an address that cannot be fetched becomes a
/// warning there instead of an error. Throws InputError or NetworkRefused.
std::vector<Mosaic> openMosaics(const LayerSource& source, RasterReader& reader, Reporter* skipDeadServers = nullptr);

/// Works out where each lies in the scene, and puts the finest first. `sceneBounds` may be empty.
/// One with no CRS is in the scene's, unless its numbers are plainly degrees.
void placeMosaics(std::vector<Mosaic>& mosaics, const Crs& sceneCrs, const Box2& sceneBounds, Reporter& reporter);

}  // namespace hw
