#include "scene/scene_file.hpp"

#include <fmt/core.h>

#include <algorithm>

#include "core/error.hpp"
#include "core/files.hpp"
#include "core/text.hpp"
#include "core/time.hpp"
#include "core/unit_names.hpp"
#include "geo/network.hpp"
#include "json/json_file.hpp"
#include "scene/layer_json.hpp"
#include "scene/places.hpp"
#include "scene/places/columns.hpp"
#include "scene/transfer_json.hpp"

namespace hw {
namespace {

namespace fs = std::filesystem;

constexpr double farthest = 1e9;

std::string labelOf(const JsonValue& object, std::string_view key) {
    const auto value = object.find(key);
    return value ? printable(trimmed(value->text())) : "";
}

class SceneReader {
public:
    SceneReader(const fs::path& path, Reporter& reporter) : reporter_(reporter) { scene_.path = path; }

    SceneFile read(const JsonValue& root) {
        if (root.find("features"))
            root.fail("this is GeoJSON, not a scene. Give it with --buildings or --places, after a scene or a run.");
        if (root.find("stops") && !root.find("flood"))
            root.fail("this is a tour, not a scene. Give it with --tour-file, after its scene.");
        if (const auto version = root.find("version"); version && version->integer(1, 1000) != 1) {
            version->fail("this Highwater reads version 1 of the scene file. Use a newer Highwater.");
        }
        root.expectKeys({"flood",   "terrain",  "imagery",          "buildings", "places",  "objects",
                         "view",    "planning", "version",          "name",      "datum",   "time_zone",
                         "crs",     "bounds",   "overlays",         "vessels",   "volumes", "simulation",
                         "compare", "gauges",   "high_water_marks", "section",   "$schema"},
                        reporter_);
        readFrame(root);
        // The simulation is read by whoever runs it: see whatif/plan.hpp.
        scene_.hasSimulation = root.find("simulation").has_value();
        const bool needsFlood = !scene_.hasSimulation && !root.find("vessels") && !root.find("volumes");
        if (needsFlood || root.find("flood")) {
            const JsonValue flood = root.require("flood", R"({"files": ["fort.63.nc", "fort.64.nc"]})");
            if (flood.find("sections") && !flood.find("files")) scene_.river = readRiverSource(flood, scene_.path);
            readFlood(flood, {}, scene_.flood, scene_.floodOverrides, !scene_.river.sections.empty());
        }
        if (const auto terrain = root.find("terrain")) readLayer(*terrain, {}, scene_.terrain);
        if (const auto imagery = root.find("imagery")) {
            readLayer(*imagery, {"attribution", "photograph"}, scene_.imagery);
            scene_.imagery.attribution = labelOf(*imagery, "attribution");
            readExtra(*imagery, "photograph",
                      [&](const JsonValue& value) { scene_.imageryIsPhotograph = value.flag(); });
        }
        if (const auto buildings = root.find("buildings")) readBuildingLayer(*buildings);
        if (const auto places = root.find("places")) readPlaces(*places);
        if (const auto objects = root.find("objects")) {
            for (const JsonValue& item : objects->list()) readObject(item);
        }
        if (const auto view = root.find("view")) readView(*view);
        if (const auto planning = root.find("planning")) readPlanning(*planning);
        if (const auto overlays = root.find("overlays")) readOverlays(*overlays);
        readExtra(root, "compare", [&](const JsonValue& value) { readCompared(value); });
        readExtra(root, "gauges", [&](const JsonValue& value) { readGauges(value); });
        readExtra(root, "high_water_marks", [&](const JsonValue& value) { readHighWaterMarks(value); });
        readExtra(root, "section", [&](const JsonValue& value) { readSection(value); });
        readEach(root, "vessels", [&](const JsonValue& item) {
            scene_.vessels.push_back(readTrackSource(item, scene_.path, reporter_));
        });
        readEach(root, "volumes", [&](const JsonValue& item) {
            if (scene_.volumes.empty()) scene_.airWishes = readAirWishes(item);
            scene_.volumes.push_back(readAirSource(item, scene_.path, reporter_));
        });
        if (!scene_.hasFlood() && !scene_.hasSimulation && scene_.vessels.empty() && scene_.volumes.empty())
            root.require("flood", R"({"files": ["fort.63.nc", "fort.64.nc"]})");
        return std::move(scene_);
    }

private:
    void noteNotDrawn(const JsonValue& object, std::initializer_list<const char*> keys) {
        for (const char* key : keys) {
            if (const auto value = object.find(key)) scene_.keysNotDrawn.push_back(value->place());
        }
    }

    /// Version 1 took any value under these keys, so a fault in one must not keep the scene from opening.
    void readExtra(const JsonValue& object, const char* key, const std::function<void(const JsonValue&)>& read) {
        try {
            if (const auto value = object.find(key)) read(*value);
        } catch (const InputError& error) {
            reporter_.warn(fmt::format("{} {} is left out.", error.what(), inQuotes(key)));
        }
    }

    /// Of one object or a list. A fault is let pass only where the scene has something else to show.
    void readEach(const JsonValue& root, const char* key, const std::function<void(const JsonValue&)>& read) {
        const auto readAll = [&](const JsonValue& value) {
            for (const JsonValue& item : value.isList() ? value.list() : std::vector{value}) read(item);
        };
        if (scene_.hasFlood() || scene_.hasSimulation) return readExtra(root, key, readAll);
        if (const auto value = root.find(key)) readAll(*value);
    }

    void readCompared(const JsonValue& run) {
        LayerSource source;
        FloodOverrides said;
        readFlood(run, {"name"}, source, said, false);
        scene_.comparedName = tidyName(labelOf(run, "name"));
        scene_.compared = source;
        scene_.comparedOverrides = said;
    }

    void readGauges(const JsonValue& list) {
        std::vector<GivenGauge> gauges;
        for (const JsonValue& item : list.list()) {
            item.expectKeys({"name", "lon", "lat", "x", "y", "file", "field", "z_offset"}, reporter_);
            gauges.push_back({tidyName(labelOf(item, "name")), readPoint(item), {}, labelOf(item, "field")});
            if (const auto file = item.find("file")) gauges.back().record = readPath(*file);
            if (const auto offset = item.find("z_offset")) gauges.back().zOffsetM = offset->number(-10000, 10000);
        }
        scene_.gauges = gauges;
    }

    void readHighWaterMarks(const JsonValue& marks) {
        PlaceFiles source;
        source.key = marks.place();
        readLayer(marks, {"layer", "fields"}, source);
        std::vector<std::string> roles = placeRoles();
        roles.emplace_back("level");
        readLayerAndFields(marks, roles, source);
        scene_.highWaterMarks = source;
    }

    void readSection(const JsonValue& line) {
        std::vector<GivenPoint> points;
        for (const JsonValue& item : line.list()) points.push_back(readPoint(item));
        if (points.size() < 2 || points.size() > mostSectionPoints)
            line.failAsNot(fmt::format("a list of 2 to {} points", mostSectionPoints));
        scene_.section = points;
    }

    void readFrame(const JsonValue& root) {
        scene_.name = labelOf(root, "name");
        scene_.datum = labelOf(root, "datum");
        if (const auto zone = root.find("time_zone")) {
            scene_.timeZone = trimmed(zone->text());
            if (!isTimeZone(scene_.timeZone)) zone->failAsNot(R"(an IANA time zone, such as "America/New_York")");
        }
        if (const auto crs = root.find("crs")) {
            scene_.crs = readCrs(*crs);
            if (scene_.crs.isGeographic() || scene_.crs.metresPerUnit() != 1) {
                crs->fail(
                    R"(a scene is drawn in metres, and this system is not in metres. Name a UTM zone, or leave "crs" out here and give it to a layer.)");
            }
        }
        if (const auto bounds = root.find("bounds")) {
            const std::vector<double> edges = bounds->numbers("[west, south, east, north]");
            scene_.bounds = {{edges[0], edges[1]}, {edges[2], edges[3]}};
            if (edges[0] >= edges[2] || edges[1] >= edges[3])
                bounds->failAsNot("[west, south, east, north], with the smaller numbers first");
        }
    }

    fs::path readPath(const JsonValue& value) const { return pathIn(value, scene_.path); }

    void readFiles(const JsonValue& layer, LayerSource& source) const {
        source.files = pathsIn(layer.require("files", R"(["its file"])"), scene_.path);
        if (const auto crs = layer.find("crs")) source.crs = readCrs(*crs);
    }

    void readLayer(const JsonValue& layer, const std::vector<std::string>& ownKeys, LayerSource& source,
                   bool hasFiles = true) {
        std::vector<std::string> keys{"files", "crs", "z_unit", "z_offset"};
        keys.insert(keys.end(), ownKeys.begin(), ownKeys.end());
        layer.expectKeys(keys, reporter_);
        if (hasFiles) readFiles(layer, source);
        if (const auto unit = layer.find("z_unit")) {
            source.metresPerZUnit = metresPerNamedUnit(unit->isText() ? unit->text() : "");
            if (!source.metresPerZUnit) unit->failAsNot(R"("m", "ft" or "us-ft")");
        }
        if (const auto offset = layer.find("z_offset")) source.zOffsetM = offset->number(-10000, 10000);
    }

    void readFlood(const JsonValue& flood, std::vector<std::string> keys, LayerSource& source, FloodOverrides& said,
                   bool isRiver) {
        keys.insert(keys.end(), {"start", "sections", "thalweg", "discharge", "level", "fields", "quantity", "interval",
                                 "date_order", "sea"});
        const auto level = flood.find("files") || isRiver ? std::nullopt : flood.find("level");
        readLayer(flood, keys, source, !level && !isRiver);
        if (isRiver && flood.find("crs")) source.crs = readCrs(flood.require("crs", ""));
        if (!isRiver) noteNotDrawn(flood, {"sections", "thalweg", "discharge"});
        if (!level && !isRiver) noteNotDrawn(flood, {"level"});
        if (level && level->isText()) source.files = {readPath(*level)};
        if (level && !level->isText()) said.level = level->number(-10000, 10000);
        if (const auto order = flood.find("date_order"))
            said.dateOrder = static_cast<DateOrder>(order->choice(dateOrderNames()));
        if (const auto start = flood.find("start")) {
            const TypedDate date(start->text());
            said.start = said.dateOrder ? date.instant(*said.dateOrder) : date.instant();
            if (!said.start && date.isAmbiguous())
                start->fail(
                    R"(its day or its month may come first. Say which with "date_order", or write the year first.)");
            if (!said.start) start->failAsNot(R"(an ISO 8601 time, such as "2012-10-29T12:00:00Z")");
        }
        if (const auto quantity = flood.find("quantity"))
            said.quantity = static_cast<FloodOverrides::Quantity>(quantity->choice(quantityNames()));
        if (const auto interval = flood.find("interval")) said.intervalS = interval->number(0.001, 1e9);
        said.fields = readFields(flood, isRiver ? riverRoles() : floodRoles(), reporter_);
        if (const auto sea = flood.find("sea")) {
            for (const JsonValue& item : sea->list()) {
                item.expectKeys({"lon", "lat", "x", "y"}, reporter_);
                const GivenPoint point = readPoint(item);
                said.sea.push_back({point.value, point.isLonLat});
            }
        }
    }

    template <class Source>
    void readLayerAndFields(const JsonValue& object, const std::vector<std::string>& roles, Source& source) {
        if (const auto layer = object.find("layer")) source.layer = trimmed(layer->text());
        source.fields = readFields(object, roles, reporter_);
    }

    void readBuildingLayer(const JsonValue& buildings) {
        readLayer(buildings, {"layer", "fields"}, scene_.buildings);
        readLayerAndFields(buildings, buildingRoles(), scene_.buildings);
    }

    void readPlaces(const JsonValue& places) {
        for (const JsonValue& item : places.find("files") ? std::vector{places} : places.list())
            scene_.places.push_back(item.find("files") ? PlaceEntry(readPlaceFiles(item)) : readPlace(item));
    }

    GivenPlace readPlace(const JsonValue& item) {
        item.expectKeys({"name", "lon", "lat", "x", "y", "radius"}, reporter_);
        GivenPlace place{tidyName(item.require("name", R"("Town Hall")").text()), readPoint(item)};
        if (const auto radius = item.find("radius")) place.radiusM = radius->number(leastRadiusM, mostRadiusM);
        return place;
    }

    PlaceFiles readPlaceFiles(const JsonValue& item) {
        item.expectKeys({"files", "crs", "layer", "fields", "radius", "use"}, reporter_);
        PlaceFiles source;
        source.key = item.place();
        readFiles(item, source);
        readLayerAndFields(item, placeRoles(), source);
        if (const auto radius = item.find("radius")) source.radiusM = radius->number(leastRadiusM, mostRadiusM);
        if (const auto use = item.find("use")) source.used = use->flag();
        return source;
    }

    /// The scene opens without an overlay that is at fault, as it did before overlays were drawn.
    void readOverlays(const JsonValue& overlays) {
        for (const JsonValue& item : overlays.isList() ? overlays.list() : std::vector{overlays}) {
            try {
                scene_.overlays.push_back(readOverlay(item));
            } catch (const InputError& error) {
                reporter_.warn(std::string(error.what()) + " The overlay is left out.");
            }
        }
    }

    OverlaySource readOverlay(const JsonValue& item) {
        item.expectKeys({"name", "files", "crs", "layer", "field", "on", "range", "colours"}, reporter_);
        OverlaySource overlay;
        if (item.find("files") || !item.find("field")) readFiles(item, overlay);
        overlay.layer = labelOf(item, "layer");
        overlay.field = labelOf(item, "field");
        overlay.name = tidyName(item.find("name") ? labelOf(item, "name") : overlay.field);
        if (overlay.name.empty()) overlay.name = fmt::format("Overlay {}", scene_.overlays.size() + 1);
        if (const auto on = item.find("on")) overlay.on = static_cast<Surface>(on->choice(surfaceNames()));
        if (const auto range = item.find("range")) overlay.transfer.range = readRange(*range);
        if (const auto colours = item.find("colours")) overlay.transfer.stops = readColourStops(*colours);
        return overlay;
    }

    void readPlanning(const JsonValue& planning) {
        constexpr double mostWeight = 100;
        ViewSettings& settings = scene_.viewSettings;
        planning.expectKeys({"preset", "weights", "max_pitch", "max_distance", "fade"}, reporter_);
        if (const auto preset = planning.find("preset"))
            settings.preset = static_cast<ViewPreset>(preset->choice(presetNames()));
        if (const auto weights = planning.find("weights")) {
            weights->expectKeys({"level", "hidden", "distance", "land"}, reporter_);
            const auto weight = [&](const char* key) {
                const auto value = weights->find(key);
                return value ? std::optional(value->number(0, mostWeight)) : std::nullopt;
            };
            settings.levelWeight = weight("level");
            settings.hiddenWeight = weight("hidden");
            settings.distanceWeight = weight("distance");
            settings.landWeight = weight("land");
        }
        if (const auto pitch = planning.find("max_pitch")) settings.mostPitchDegrees = pitch->number(0, 90);
        if (const auto distance = planning.find("max_distance")) settings.mostDistanceM = distance->number(0.001, 1e7);
        if (const auto fade = planning.find("fade")) settings.fades = fade->flag();
    }

    void readObject(const JsonValue& item) {
        item.expectKeys({"file", "figure", "name", "lon", "lat", "x", "y", "z", "heading", "scale"}, reporter_);
        const auto file = item.find("file");
        const auto figure = item.find("figure");
        if (file.has_value() == figure.has_value())
            item.fail(R"(an object is either a "file" or a "figure". Give one of the two.)");
        GivenObject object{.point = readPoint(item)};
        if (file) object.file = readPath(*file);
        if (figure) {
            const std::vector<std::string> names{"person", "car", "bus"};
            const auto found = std::ranges::find(names, lowercase(trimmed(figure->text())));
            if (found == names.end()) figure->failAsNot(R"("person", "car" or "bus")");
            object.figure = static_cast<Figure>(found - names.begin());
        }
        if (const auto z = item.find("z")) object.z = z->number(-1e5, 1e5);
        if (const auto heading = item.find("heading")) object.headingDegrees = heading->number(-360, 360);
        if (const auto scale = item.find("scale")) object.scale = scale->number(1e-6, 1e6);
        scene_.objects.push_back(std::move(object));
    }

    void readView(const JsonValue& view) {
        view.expectKeys({"eye", "look", "step", "time"}, reporter_);
        const auto pointAt = [&](const char* key) {
            const std::vector<double> numbers = view.require(key, "[x, y, z]").numbers("[x, y, z]");
            return glm::dvec3(numbers[0], numbers[1], numbers[2]);
        };
        if (view.find("eye") || view.find("look")) {
            scene_.view = OpeningView{pointAt("eye"), pointAt("look")};
            if (scene_.view->eye == scene_.view->look)
                view.fail(R"("eye" and "look" are the same point. Move either one.)");
        }
        if (view.find("step") && view.find("time")) view.fail(R"(it has both "step" and "time". Keep one.)");
        if (const auto step = view.find("step")) scene_.viewStep = step->integer(0, 1'000'000'000);
        if (const auto time = view.find("time"))
            scene_.viewTime = time->isText() ? time->text() : fmt::format("{}", time->number(-1e12, 1e12));
    }

    Reporter& reporter_;
    SceneFile scene_;
};

}  // namespace

GivenPoint readPoint(const JsonValue& item) {
    const bool isLonLat = item.find("lon") || item.find("lat");
    if (isLonLat && (item.find("x") || item.find("y")))
        item.fail(R"(it has both "lon", "lat" and "x", "y". Keep one pair.)");
    if (isLonLat) {
        return {{item.require("lon", "-74.01").number(-180, 360), item.require("lat", "40.7").number(-90, 90)},
                true,
                item.place()};
    }
    if (!item.find("x") && !item.find("y")) item.fail(R"(it has no position. Add "lon" and "lat", or "x" and "y".)");
    return {{item.require("x", "583000").number(-farthest, farthest),
             item.require("y", "4506000").number(-farthest, farthest)},
            false,
            item.place()};
}

std::optional<fs::path> sceneFileAt(const fs::path& path) {
    std::error_code error;
    if (fs::is_directory(path, error)) {
        const fs::path inside = path / "scene.json";
        return fs::exists(fs::symlink_status(inside, error)) ? std::optional(inside) : std::nullopt;
    }
    const std::string extension = lowercase(path.extension().string());
    if (extension == ".json" || extension == ".jsonc") return path;
    const std::string head = decodeText(InputFile(path).read(0, 256));
    return trimmed(head).starts_with('{') || trimmed(head).starts_with("//") ? std::optional(path) : std::nullopt;
}

fs::path pathInScene(const fs::path& sceneFile, std::string name) {
    if (isAddress(std::string(trimmed(name)))) return trimmed(name);
    std::error_code error;
    if (!fs::exists(sceneFile.parent_path() / name, error)) {
        name = trimmed(name);
        std::ranges::replace(name, '\\', '/');
    }
    const fs::path path = sceneFile.parent_path() / name;
    return name == "." && path.has_parent_path() ? path.parent_path() : path;
}

std::vector<std::string> presetNames() {
    return {"water", "street", "overview"};
}

SceneFile readSceneFile(const fs::path& path, Reporter& reporter) {
    return SceneReader(path, reporter).read(JsonValue::readFile(path));
}

void checkSceneText(const std::string& text, const fs::path& path) {
    Reporter unheard;
    SceneReader(path, unheard).read(JsonValue::parse(text, path));
}

}  // namespace hw
