#pragma once

#include <memory>
#include <optional>
#include <string>
#include <vector>

#include "city/buildings.hpp"
#include "city/model.hpp"
#include "core/reporter.hpp"
#include "flood/flood.hpp"
#include "geo/crs.hpp"
#include "ground/imagery.hpp"
#include "ground/terrain.hpp"
#include "scene/air_look.hpp"
#include "scene/overlay_source.hpp"
#include "scene/view_settings.hpp"

namespace hw {

struct Fleet;

struct Place {
    std::string name;
    glm::dvec2 position;
    double radiusM = 40;

    bool operator==(const Place&) const = default;
};

struct SceneObject {
    std::shared_ptr<const Model> model;
    glm::dvec3 position;
    double heading = 0;  ///< of the model's forward axis, in radians clockwise from the scene's north
    double scale = 1;
};

/// Where the scene's author wants it first seen from.
struct OpeningView {
    glm::dvec3 eye;
    glm::dvec3 look;
};

/// A place where the water's level is plotted, with what was measured there, if anything.
struct GaugeStation {
    std::string name;
    glm::dvec2 position;
    std::vector<double> times;  ///< rising, on the flood's axis
    std::vector<float> levels;
};

struct HighWaterMark {
    std::string name;
    glm::dvec2 position;
    double levelM = 0;
};

/// A second run of the same place.
struct ComparedRun {
    std::string name;
    std::shared_ptr<const Flood> flood;  ///< null if there is none
    double timeShift = 0;                ///< from the scene's time axis to this run's
    bool isBaseline = false;             ///< of a what-if, so a difference counts from this run
    std::uint32_t objectsLeftOut = 0;    ///< the scene's last, which stand only in the first run
};

/// What a scene was made from.
struct SceneSources {
    std::filesystem::path sceneFile;  ///< empty for a bare run
    std::vector<std::filesystem::path> terrain;
    std::vector<std::filesystem::path> imagery;
    std::vector<std::filesystem::path> buildings;
    std::vector<std::string> keysNotDrawn;  ///< valid in the scene file, but beyond this version
    Crs floodCrs;                           ///< stated or assumed; unknown if the flood is in its own plane
    double floodScale = 1;                  ///< takes the flood file's x and y to the units of `floodCrs`
    std::vector<std::filesystem::path> places;
    std::vector<OverlaySource> overlays;
    std::vector<std::filesystem::path> observations;
    // As they were named: files or folders.
    std::vector<std::filesystem::path> sections, vessels, volumes;
    std::vector<std::vector<glm::dvec2>> thalwegs;  ///< of a river's reaches, in the scene
};

/// Everything that is drawn, in one metric system with z up. It does not change once open, and is safe on any thread.
struct Scene {
    std::string name;
    std::string datum;     ///< empty if not stated
    std::string timeZone;  ///< an IANA name; empty for UTC
    Crs crs;               ///< unknown when the flood is drawn in its own plane
    Box2 bounds;           ///< the area shown

    /// Takes the warnings of work done after opening, too. Declared before the layers, which may refer to it.
    std::shared_ptr<Reporter> reporter;
    std::shared_ptr<const Flood> flood;
    std::shared_ptr<const Terrain> terrain;      ///< never null: the model's bed stands in where there is none
    std::shared_ptr<const Imagery> imagery;      ///< may be null
    std::shared_ptr<const Buildings> buildings;  ///< may be null
    std::vector<SceneObject> objects;
    std::vector<Place> places;  ///< as it was opened; see FrameState::places
    ViewSettings viewSettings;

    std::optional<OpeningView> openingView;
    std::optional<double> openingTime;  ///< on the flood's time axis
    SceneSources sources;

    std::optional<bool> imageryIsPhotograph;  ///< if the scene file says
    ComparedRun compared;
    std::vector<GaugeStation> gauges;
    std::vector<HighWaterMark> highWaterMarks;
    std::vector<glm::dvec2> section;     ///< the line of the cross-section that it opens with
    std::shared_ptr<const Fleet> fleet;  ///< may be null
    std::shared_ptr<const Air> air;      ///< likewise
    std::optional<AirSurvey> airSurvey;  ///< of the air's first species; render nodes have none
};

}  // namespace hw
