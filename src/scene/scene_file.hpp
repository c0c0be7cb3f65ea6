#pragma once

#include <map>
#include <optional>
#include <string>
#include <variant>
#include <vector>

#include "air/air_field.hpp"
#include "city/read_buildings.hpp"
#include "formats/flood_overrides.hpp"
#include "formats/river/open_river.hpp"
#include "scene/scene.hpp"
#include "vessels/track_files.hpp"

namespace hw {

class JsonValue;

/// A point as a scene file gives it.
struct GivenPoint {
    glm::dvec2 value;
    bool isLonLat = false;
    std::string key;  ///< such as "places[2]", for messages
};

struct GivenPlace {
    std::string name;
    GivenPoint point;
    double radiusM = Place().radiusM;
};

/// Files that list places, and what the user says of them.
struct PlaceFiles : LayerSource {
    std::string layer;
    std::map<std::string, std::string> fields;  ///< the column for each of placeRoles() that is not left to be found
    double radiusM = Place().radiusM;           ///< where a place has none of its own
    bool used = true;                           ///< if not, the files are not opened
    std::string key;                            ///< such as "places[2]"; empty if the scene file does not name them
};

using PlaceEntry = std::variant<GivenPlace, PlaceFiles>;

struct GivenObject {
    std::filesystem::path file;  ///< empty for a figure
    Figure figure = Figure::Person;
    GivenPoint point;
    std::optional<double> z;
    double headingDegrees = 0;
    double scale = 1;
};

struct GivenGauge {
    std::string name;
    GivenPoint point;
    std::filesystem::path record;  ///< may be empty
    std::string field;             ///< its column of levels, unless that is left to be found
    double zOffsetM = 0;
};

/// What a scene file says, checked as far as it can be without opening the files that it names.
struct SceneFile {
    std::filesystem::path path;  ///< empty if it was made from the command line alone
    std::string name;
    std::string datum;
    std::string timeZone;
    Crs crs;
    Box2 bounds;
    LayerSource flood;
    FloodOverrides floodOverrides;  ///< but for what `flood` has
    LayerSource terrain;
    LayerSource imagery;
    BuildingSource buildings;
    std::vector<PlaceEntry> places;
    ViewSettings viewSettings;
    std::vector<GivenObject> objects;
    std::vector<OverlaySource> overlays;
    std::optional<OpeningView> view;
    std::optional<long long> viewStep;
    std::optional<std::string> viewTime;
    std::vector<std::string> keysNotDrawn;

    std::optional<bool> imageryIsPhotograph;
    std::string comparedName;
    LayerSource compared;
    FloodOverrides comparedOverrides;
    std::vector<GivenGauge> gauges;
    PlaceFiles highWaterMarks;  ///< its column of levels is fields["level"]
    std::vector<GivenPoint> section;
    RiverSource river;
    std::vector<TrackSource> vessels;
    std::vector<AirSource> volumes;
    AirWishes airWishes;  ///< of the first volume
    bool hasSimulation = false;

    bool hasFlood() const { return !flood.files.empty() || floodOverrides.level || !river.sections.empty(); }
};

/// From an object's "lon" and "lat", or its "x" and "y". Throws InputError.
GivenPoint readPoint(const JsonValue& item);

/// The scene file that `path` is, or that it holds as a folder.
std::optional<std::filesystem::path> sceneFileAt(const std::filesystem::path& path);

/// The file or address that `name` stands for in that scene file.
std::filesystem::path pathInScene(const std::filesystem::path& sceneFile, std::string name);

/// As the scene file and --preset spell them, in the order of ViewPreset.
std::vector<std::string> presetNames();

/// Throws InputError. config/scene.schema.json describes the same format.
SceneFile readSceneFile(const std::filesystem::path& path, Reporter& reporter);

/// Throws the InputError that readSceneFile() would, if the file held that text.
void checkSceneText(const std::string& text, const std::filesystem::path& path);

}  // namespace hw
