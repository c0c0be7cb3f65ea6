#pragma once

#include <filesystem>
#include <memory>
#include <optional>
#include <string>
#include <vector>

#include "core/disk_cache.hpp"
#include "core/time_shift.hpp"
#include "formats/flood_overrides.hpp"
#include "formats/river/open_river.hpp"
#include "scene/scene.hpp"

namespace hw {

/// What the user asked to open. The options override the scene file.
struct SceneRequest {
    /// A scene file, a folder holding scene.json, a run's folder, or model files. With none, the demo.
    std::vector<std::filesystem::path> paths;
    std::vector<std::filesystem::path> terrain;
    std::vector<std::filesystem::path> imagery;
    std::vector<std::filesystem::path> buildings;
    std::vector<std::filesystem::path> places;
    std::vector<std::filesystem::path> addedPlaces;  ///< after the others, which they do not replace
    std::string floodCrs;
    std::optional<double> floodMetresPerZUnit;
    std::optional<double> floodZOffsetM;
    std::optional<double> floodStart;  ///< the instant of the run's time zero
    std::optional<double> floodLevel;  ///< to fill the terrain to, in place of any run
    std::optional<FloodOverrides::Quantity> floodQuantity;
    std::optional<double> floodIntervalS;
    std::optional<DateOrder> dateOrder;
    std::optional<std::size_t> rasterMemoryBytes;  ///< what the terrain may keep of its pixels; imagery keeps half
    std::optional<ViewPreset> preset;
    bool fades = false;
    bool allowNetwork = false;
    bool floodAndTerrainOnly = false;  ///< for commands that draw nothing

    struct Gauge {
        glm::dvec2 at;  ///< in the scene's coordinates, or else longitude and latitude
        std::filesystem::path record;
    };
    std::vector<Gauge> gauges;
    std::vector<std::filesystem::path> highWaterMarks;
    std::vector<std::filesystem::path> compared;

    RiverSource river;  ///< its level is `floodLevel`
    std::vector<std::filesystem::path> vessels;
    std::vector<std::filesystem::path> volumes;
    std::string species;
    std::optional<TimeShift> timeShift;  ///< of all tracks and volumes
    std::optional<double> longestGapS;
};

/// Throws InputError, or Cancelled.
std::shared_ptr<const Scene> openScene(const SceneRequest& request, const DiskCache& cache,
                                       const std::shared_ptr<Reporter>& reporter);

/// What to open when `dropped` lands on a window that shows `current`: a scene or a run replaces it, while terrain,
/// imagery, buildings and places, told apart by their content, are added to it. Throws InputError.
SceneRequest requestAfterDrop(const SceneRequest& current, const std::vector<std::filesystem::path>& dropped);

}  // namespace hw
