#include <algorithm>
#include <array>

#include "core/error.hpp"
#include "core/files.hpp"
#include "core/text.hpp"
#include "formats/open_flood.hpp"
#include "geo/vector_file.hpp"
#include "ground/raster_layer.hpp"
#include "scene/places/place_file.hpp"
#include "scene/resolve_request.hpp"

namespace hw {
namespace {

namespace fs = std::filesystem;

/// What GDAL finds for itself beside a raster or a shapefile.
bool isSidecar(const fs::path& file) {
    constexpr std::array endings{".dbf", ".shx", ".prj", ".cpg", ".qix", ".sbn",     ".sbx",
                                 ".tfw", ".pgw", ".jgw", ".wld", ".ovr", ".aux.xml", ".shp.xml"};
    const std::string name = lowercase(file.filename().string());
    return std::ranges::any_of(endings, [&](const char* ending) { return name.ends_with(ending); });
}

bool isGeoJson(const fs::path& file) {
    return fs::is_regular_file(file) && InputFile(file).read(0, 4096).find("\"Feature") != std::string::npos;
}

/// The dropped files, sorted by what they hold. `paths` takes a scene or a run's results.
SceneRequest sortByContent(const std::vector<fs::path>& dropped, std::vector<fs::path>& others) {
    SceneRequest sorted;
    for (const fs::path& path : dropped) {
        if (isSidecar(path)) continue;
        if ((sceneFileAt(path) && !isGeoJson(path)) || holdsRun(path)) {
            sorted.paths.push_back(path);
        } else if (holdsAir(path)) {
            sorted.volumes.push_back(path);
        } else if (holdsTracks(path) && lowercase(path.extension().string()) != ".gpx") {
            sorted.vessels.push_back(path);
        } else if (const RasterKind kind = rasterKind(path); kind != RasterKind::None) {
            (kind == RasterKind::Terrain ? sorted.terrain : sorted.imagery).push_back(path);
        } else if (holdsPolygons(path)) {
            sorted.buildings.push_back(path);
        } else {
            others.push_back(path);
        }
    }
    return sorted;
}

/// A request's files replace the scene file's, so those are carried over, unless they need the scene file's settings.
void addToLayer(std::vector<fs::path>& files, const std::vector<fs::path>& dropped, const LayerSource& current,
                bool hasOwnSettings) {
    if (dropped.empty()) return;
    files = dropped;
    if (hasOwnSettings || current.crs.known() || current.metresPerZUnit || current.zOffsetM != 0 ||
        !current.attribution.empty())
        return;
    std::ranges::copy_if(current.files, std::back_inserter(files), [&](const fs::path& file) {
        std::error_code error;
        return std::ranges::none_of(dropped, [&](const fs::path& again) { return fs::equivalent(file, again, error); });
    });
}

}  // namespace

SceneRequest requestAfterDrop(const SceneRequest& current, const std::vector<fs::path>& dropped) {
    if (dropped.empty()) return current;
    std::vector<fs::path> others;
    SceneRequest sorted = sortByContent(dropped, others);
    if (!sorted.paths.empty()) {
        // Leave to use the network was given for the old scene, and is not passed on.
        if (!sceneFileAt(sorted.paths[0])) sorted.paths.insert(sorted.paths.end(), others.begin(), others.end());
        sorted.rasterMemoryBytes = current.rasterMemoryBytes;
        return sorted;
    }
    std::erase_if(others, [](const fs::path& file) { return !holdsPlaces(file); });
    if (sorted.terrain.empty() && sorted.imagery.empty() && sorted.buildings.empty() && others.empty() &&
        sorted.volumes.empty() && sorted.vessels.empty()) {
        throw InputError(
            dropped[0],
            "this is not a scene, a model's water levels, a raster with a position, or a file of outlines or "
            "places. "
            "Drop one of those.");
    }
    Reporter unheard;
    const SceneFile scene = resolveRequest(current, unheard);
    SceneRequest request = current;
    addToLayer(request.terrain, sorted.terrain, scene.terrain, false);
    addToLayer(request.imagery, sorted.imagery, scene.imagery, false);
    addToLayer(request.buildings, sorted.buildings, scene.buildings,
               !scene.buildings.layer.empty() || !scene.buildings.fields.empty());
    if (!sorted.volumes.empty()) request.species.clear();
    addToLayer(request.volumes, sorted.volumes, {}, true);
    addToLayer(request.vessels, sorted.vessels, {}, true);
    if (request.paths.empty() && !scene.path.empty() && !(request.volumes.empty() && request.vessels.empty()))
        request.paths = {scene.path.parent_path()};
    request.addedPlaces.insert(request.addedPlaces.end(), others.begin(), others.end());
    return request;
}

}  // namespace hw
