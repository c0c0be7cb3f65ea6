#include "scene/scene_save.hpp"

#include <fmt/core.h>
#include <unistd.h>

#include <algorithm>
#include <array>
#include <nlohmann/json.hpp>

#include "air/placed_air.hpp"
#include "core/error.hpp"
#include "core/saved_file.hpp"
#include "core/text.hpp"
#include "core/time.hpp"
#include "core/unit_names.hpp"
#include "geo/network.hpp"
#include "json/json_file.hpp"
#include "json/json_save.hpp"
#include "scene/changes_json.hpp"
#include "scene/places.hpp"
#include "scene/places/saved_list.hpp"
#include "scene/resolve_request.hpp"
#include "scene/transfer_json.hpp"

namespace hw {
namespace {

namespace fs = std::filesystem;
using Json = nlohmann::ordered_json;

constexpr std::uintmax_t mostSceneBytes = 16 << 20;

fs::path folderOf(const fs::path& file) {
    return fs::absolute(file).parent_path();
}

bool isShipped(const fs::path& file) {
    return isShippedIn(file, "data/demo");
}

bool isFreeOrAScene(const fs::path& file) {
    std::error_code error;
    if (!fs::exists(file, error) || fs::file_size(file, error) == 0) return true;
    try {
        const JsonValue root = JsonValue::readFile(file);
        return root.find("flood") || root.find("simulation") || root.find("volumes") || root.find("vessels");
    } catch (const InputError&) {
        return false;
    }
}

Json planningJson(const Json* earlier, const ViewSettings& settings) {
    Json now = Json::object();
    Json weights = Json::object();
    const auto put = [](Json& object, const char* key, const auto& value) {
        if (value) object[key] = *value;
    };
    if (settings.preset) now["preset"] = presetNames().at(static_cast<std::size_t>(*settings.preset));
    put(weights, "level", settings.levelWeight);
    put(weights, "hidden", settings.hiddenWeight);
    put(weights, "distance", settings.distanceWeight);
    put(weights, "land", settings.landWeight);
    weights = merged(member(earlier, "weights"), weights, {"level", "hidden", "distance", "land"});
    if (!weights.empty()) now["weights"] = weights;
    put(now, "max_pitch", settings.mostPitchDegrees);
    put(now, "max_distance", settings.mostDistanceM);
    put(now, "fade", settings.fades);
    return merged(earlier, now, {"preset", "weights", "max_pitch", "max_distance", "fade"});
}

/// Puts a request and what was edited over a scene's own file, for a file that may be in another folder.
class SceneWriter {
public:
    SceneWriter(const SceneRequest& request, const Scene& scene, const fs::path& file)
        : request_(request), scene_(scene), source_(scene.sources.sceneFile), file_(file) {}

    std::string text(std::span<const Place> places, const ViewSettings& settings,
                     const std::vector<Scenario>* scenarios, const AirLook* air) {
        std::string earlier;
        std::vector<PlaceEntry> entries;
        if (source_.empty()) {
            root_ = {{"version", 1}, {"name", scene_.name}};
            if (!scene_.flood->info().isAbsent()) root_["flood"] = layerOf(request_.paths);
        } else {
            Reporter unheard;
            entries = readSceneFile(source_, unheard).places;
            earlier = readTextFile(source_, mostSceneBytes);
            root_ = Json::parse(JsonValue::readFile(source_, true).fileText());
            std::error_code error;
            if (!fs::equivalent(folderOf(source_), folderOf(file_), error)) moveFolder();
        }
        putRiver();
        putFlags();
        putTimedLayers(air);
        putPlaces(std::move(entries), places);
        const Json planning = planningJson(member(&root_, "planning"), settings);
        if (!planning.empty() || root_.contains("planning")) root_["planning"] = planning;
        if (scenarios != nullptr) {
            const auto own = source_.empty() ? std::nullopt : std::optional(JsonValue::readFile(source_));
            putScenarios(root_, own ? &*own : nullptr, *scenarios, scene_);
        }
        return source_.empty() ? readableJson(root_) + '\n' : withMembers(earlier, root_);
    }

private:
    /// Absolute where the way would lead through the root, as the two are then unlikely to be moved together.
    std::string nameOf(const fs::path& named) const {
        if (isAddress(named) || named.string().starts_with("/vsi")) return named.string();
        const fs::path way = pathFrom(folderOf(file_), named);
        const fs::path folder = fs::weakly_canonical(folderOf(file_));
        const auto depth = std::distance(folder.begin(), folder.end()) - 1;
        std::string name = std::ranges::count(way, "..") < depth ? way : (folder / way).lexically_normal();
        if (printable(name) != name)
            throw InputError(named, "a scene file cannot name this, as its name is not plain UTF-8. Rename it.");
        return name;
    }

    Json layerOf(const std::vector<fs::path>& files) const {
        Json names = Json::array();
        for (const fs::path& named : files) names.push_back(nameOf(named));
        return {{"files", names}};
    }

    /// In what this version does not draw, a path is known by its key, or else by there being such a file.
    void movePaths(Json& value, const std::string& key, bool isDrawn) const {
        constexpr std::array pathKeys{"files", "file", "sections", "thalweg"};
        constexpr std::array labelKeys{"name", "field", "variable"};
        if (value.is_structured()) {
            for (auto each = value.begin(); each != value.end(); ++each)
                movePaths(*each, value.is_object() ? each.key() : key, isDrawn);
        }
        if (!value.is_string() || fs::path(value.get<std::string>()).is_absolute()) return;
        const fs::path named = pathInScene(source_, value.get<std::string>());
        std::error_code error;
        if (std::ranges::count(pathKeys, key) > 0 ||
            (!isDrawn && std::ranges::count(labelKeys, key) == 0 && fs::is_regular_file(named, error)))
            value = nameOf(named);
    }

    void moveFolder() {
        for (const char* key : {"flood", "terrain", "imagery", "buildings", "places", "objects"}) {
            if (root_.contains(key)) movePaths(root_[key], key, true);
        }
        if (root_.contains("flood") && root_["flood"].contains("level") && root_["flood"]["level"] != "bank-full")
            movePaths(root_["flood"]["level"], "file", true);
        for (const char* key :
             {"overlays", "compare", "gauges", "high_water_marks", "vessels", "volumes", "simulation", "$schema"}) {
            if (root_.contains(key)) movePaths(root_[key], key, false);
        }
        // Or it would take the name of its new folder.
        if (!root_.contains("name")) root_["name"] = scene_.name;
    }

    void putRiver() {
        if (scene_.sources.sections.empty()) return;
        const RiverSource& given = request_.river;
        Json& flood = root_["flood"];
        if (source_.empty() || !given.sections.empty())
            flood = {{"sections", layerOf(scene_.sources.sections)["files"]}};
        if (!given.thalweg.empty()) flood["thalweg"] = nameOf(given.thalweg);
        if (given.discharge) flood["discharge"] = *given.discharge;
        if (request_.floodLevel) flood["level"] = *request_.floodLevel;
        if (given.isBankFull) flood["level"] = "bank-full";
    }

    /// The entries of that key, as a list, with the files of a flag in their place if there are any.
    Json& entriesOf(const char* key, const std::vector<fs::path>& files, bool byFlag) {
        Json& entries = root_[key];
        if (byFlag || source_.empty()) entries = layerOf(files);
        if (!entries.is_array()) entries = Json::array({entries});
        for (Json& entry : entries) {
            if (const auto& shift = request_.timeShift)
                entry["time_offset"] = shift->toStart ? Json("start") : Json(shift->seconds);
        }
        return entries;
    }

    void putTimedLayers(const AirLook* look) {
        if (scene_.fleet) {
            for (Json& entry : entriesOf("vessels", scene_.sources.vessels, !request_.vessels.empty())) {
                if (request_.longestGapS) entry["max_gap"] = *request_.longestGapS;
                if (request_.dateOrder)
                    entry["date_order"] = dateOrderNames().at(static_cast<std::size_t>(*request_.dateOrder));
            }
        }
        if (!scene_.air) return;
        Json& entries = entriesOf("volumes", scene_.sources.volumes, !request_.volumes.empty());
        if (look == nullptr && request_.species.empty()) return;
        // The species that is shown is the first entry's, and that entry may name any file that holds it.
        const AirField& field = dynamic_cast<const PlacedAir&>(*scene_.air).field(look != nullptr ? look->species : 0);
        const auto holdsIt = [&](const Json& entry) {
            const Json& names = entry.at("files");
            return std::ranges::any_of(names.is_array() ? names : Json::array({names}), [&](const Json& name) {
                std::error_code error;
                const fs::path named = pathInScene(file_, name.get<std::string>());
                return fs::equivalent(named, field.files[0], error) ||
                       fs::equivalent(named, folderOf(field.files[0]), error);
            });
        };
        if (const auto own = std::find_if(entries.begin(), entries.end(), holdsIt); own != entries.end())
            std::rotate(entries.begin(), own, own + 1);
        Json& entry = entries[0];
        entry["variable"] = field.name;
        for (const char* key : {"scale", "range", "colours", "path"}) entry.erase(key);
        if (look == nullptr) return;
        entry.update({{"scale", look->isLogarithmic ? "log" : "linear"},
                      {"range", {look->range.x, look->range.y}},
                      {"path", look->pathM}});
        for (const Transfer::Stop& stop : look->stops) entry["colours"].push_back({stop.at, hexOf(stop.colour)});
    }

    void putFlags() {
        Json absent;
        Json& flood = root_.contains("flood") || request_.floodLevel ? root_["flood"] : absent;
        if (request_.floodLevel && scene_.sources.sections.empty()) {
            Json fill = {{"level", *request_.floodLevel}};
            if (flood.contains("sea")) fill["sea"] = flood["sea"];
            flood = fill;
            for (const char* key : {"step", "time"}) {
                if (root_.contains("view")) root_["view"].erase(key);
            }
        }
        if (request_.floodQuantity)
            flood["quantity"] = quantityNames().at(static_cast<std::size_t>(*request_.floodQuantity));
        if (request_.floodIntervalS) flood["interval"] = *request_.floodIntervalS;
        if (request_.dateOrder)
            flood["date_order"] = dateOrderNames().at(static_cast<std::size_t>(*request_.dateOrder));
        if (!request_.floodCrs.empty()) flood["crs"] = request_.floodCrs;
        for (const char* unit : {"m", "ft", "us-ft"}) {
            if (request_.floodMetresPerZUnit == metresPerNamedUnit(unit)) flood["z_unit"] = unit;
        }
        if (request_.floodZOffsetM) flood["z_offset"] = *request_.floodZOffsetM;
        if (request_.floodStart) flood["start"] = formatIsoTime(*request_.floodStart);
        if (!request_.terrain.empty()) root_["terrain"] = layerOf(request_.terrain);
        if (!request_.imagery.empty()) root_["imagery"] = layerOf(request_.imagery);
        if (!request_.buildings.empty()) root_["buildings"] = layerOf(request_.buildings);
    }

    void putPlaces(std::vector<PlaceEntry> entries, std::span<const Place> places) {
        const Json* earlier = request_.places.empty() ? member(&root_, "places") : nullptr;
        const bool wasList = earlier != nullptr && earlier->is_array();
        Json written = wasList ? *earlier : Json::array();
        if (earlier != nullptr && earlier->is_object()) written.push_back(*earlier);
        resolvePlaces(request_, entries);
        while (written.size() < entries.size())
            written.push_back(layerOf(std::get<PlaceFiles>(entries[written.size()]).files));

        const Json list = savedPlaceList(written, entries, scene_, places);
        if (list.empty() && !root_.contains("places")) return;
        root_["places"] = !wasList && list.size() == 1 && list[0].contains("files") ? list[0] : list;
    }

    const SceneRequest& request_;
    const Scene& scene_;
    const fs::path& source_;  ///< empty for a bare run
    const fs::path& file_;
    Json root_;
};

}  // namespace

void saveScene(const SceneRequest& request, const Scene& scene, std::span<const Place> places,
               const ViewSettings& settings, const fs::path& file, const std::vector<Scenario>* scenarios,
               const AirLook* air) {
    std::error_code error;
    if (!file.has_filename() || fs::is_directory(file, error))
        throw InputError("A scene is saved as a file. Give it a name, such as scene.json.");
    if (isShipped(file)) throw InputError(file, "this is in the demo's folder. Save to a folder of your own.");
    if (!isFreeOrAScene(file))
        throw InputError(file, "this is not a Highwater scene, and is not written over. Choose another name.");
    if (places.size() > mostPlaces)
        throw InputError(file, fmt::format("a scene may have {} places. Remove some.", mostPlaces));
    const std::string text = SceneWriter(request, scene, file).text(places, settings, scenarios, air);
    if (text.size() > mostSceneBytes)
        throw InputError(file, fmt::format("it would have over {} MB. Remove some of it.", mostSceneBytes >> 20));
    checkSceneText(text, file);
    saveWithBackup(file, text);
}

fs::path suggestedScenePath(const SceneRequest& request, const Scene& scene) {
    const fs::path& own = scene.sources.sceneFile;
    const auto isWritable = [](const fs::path& folder) {
        return !isShipped(folder / "scene.json") && ::access(folder.c_str(), W_OK) == 0;
    };
    if (!own.empty() && !isShipped(own) && isWritable(folderOf(own))) return own;
    if (own.empty() && !request.paths.empty()) {
        std::error_code error;
        const fs::path& run = request.paths[0];
        const fs::path folder = fs::is_directory(run, error) ? fs::absolute(run) : folderOf(run);
        if (isWritable(folder)) return unusedPath(folder, "scene", ".json");
    }
    // As scene.json, it would make the current folder open as this scene.
    return unusedPath(fs::current_path(), "my-scene", ".json");
}

}  // namespace hw
