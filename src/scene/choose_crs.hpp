#pragma once

#include <optional>
#include <string>

#include "formats/flood_format.hpp"
#include "ground/raster_layer.hpp"
#include "scene/scene_file.hpp"

namespace hw {

/// Where the flood and the terrain are taken to be, and what they are drawn in.
struct CrsChoice {
    Crs flood;
    double floodScale = 1;   ///< takes the flood file's x and y to the units of `flood`
    std::string assumption;  ///< how `flood` was chosen, if nothing states it: "as longitude and latitude"
    Crs terrain;
    Crs scene;
    std::optional<glm::dvec2> mapCentre;  ///< set if `scene` is the equirectangular map about this point
    bool floodIsWide = false;             ///< so that parts of it may lie beyond where `scene` holds
};

/// `mesh` is in the file's own coordinates. Throws InputError.
CrsChoice chooseCrs(const SceneFile& file, const OpenedRun& run, const Mesh& mesh,
                    const std::optional<RasterExtent>& terrain);

/// Whether nothing but degrees would explain the mesh's numbers.
bool isPlainlyLonLat(const Mesh& mesh);

Box2 boxAround(std::span<const glm::dvec2> points);

}  // namespace hw
