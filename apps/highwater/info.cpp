#include <fmt/core.h>

#include "air/placed_air.hpp"
#include "core/text.hpp"
#include "scene/flood_time.hpp"
#include "scene_options.hpp"
#include "time_json.hpp"
#include "vessels/fleet.hpp"

namespace hw {
namespace {

using Paths = std::vector<std::filesystem::path>;

std::vector<std::string> namesOf(const Paths& files) {
    return {files.begin(), files.end()};
}

Json textOrNull(const std::string& text) {
    return text.empty() ? Json() : Json(text);
}

Json boxJson(const Box2& box) {
    return {box.min.x, box.min.y, box.max.x, box.max.y};
}

Json floodJson(const Scene& scene) {
    const FloodInfo& run = scene.flood->info();
    return {{"format", run.format},
            {"files", namesOf(run.files)},
            {"crs", textOrNull(scene.sources.floodCrs.name())},
            {"bounds", boxJson(scene.flood->bounds())},
            {"nodes", scene.flood->mesh().nodes().size()},
            {"triangles", scene.flood->mesh().triangles().size()},
            {"steps", run.times.size()},
            {"first_time", timeJson(run, run.times.front())},
            {"last_time", timeJson(run, run.times.back())},
            {"velocity", run.hasVelocity},
            {"maximum", run.isMaximum},
            {"wet_by_cell", run.wetByCell},
            {"taken",
             {{"level", textOrNull(run.taken.level)},
              {"bed", textOrNull(run.taken.bed)},
              {"velocity", textOrNull(run.taken.velocity)}}}};
}

void addLayersJson(const Scene& scene, Json& json) {
    json["river"] = json["vessels"] = json["volumes"] = nullptr;
    for (const std::vector<glm::dvec2>& line : scene.sources.thalwegs) {
        Json& points = json["river"]["thalwegs"].emplace_back();
        for (const glm::dvec2& point : line) points.push_back({point.x, point.y});
    }
    if (const auto& fleet = scene.fleet) {
        const TrackFaults& faults = fleet->faults;
        json["vessels"] = {{"files", namesOf(scene.sources.vessels)},
                           {"count", fleet->vessels.size()},
                           {"gaps", faults.gaps},
                           {"skipped",
                            {{"checksums", faults.checksums},
                             {"jumps", faults.jumps},
                             {"repeats", faults.repeats},
                             {"unplaced", faults.unplaced}}}};
    }
    const auto* air = dynamic_cast<const PlacedAir*>(scene.air.get());
    for (std::size_t i = 0; air != nullptr && i < air->species().size(); ++i) {
        const AirField& field = air->field(i);
        json["volumes"].push_back({{"species", field.name},
                                   {"unit", field.unit},
                                   {"format", field.format},
                                   {"files", namesOf(field.files)},
                                   {"cells", {field.grid->size.x, field.grid->size.y, field.layerCount}},
                                   {"steps", field.times.size()},
                                   {"first_time", timeJson(scene.flood->info(), field.times.front())},
                                   {"last_time", timeJson(scene.flood->info(), field.times.back())},
                                   {"assumed", textOrNull(field.layers.assumption)}});
    }
}

Json sceneJson(const Scene& scene) {
    const SceneSources& sources = scene.sources;
    Json json{{"name", scene.name},
              {"crs", textOrNull(scene.crs.name())},
              {"bounds", boxJson(scene.bounds)},
              {"datum", textOrNull(scene.datum)},
              {"time_zone", textOrNull(scene.timeZone)},
              {"flood", floodJson(scene)},
              {"terrain", nullptr},
              {"imagery", nullptr},
              {"buildings", nullptr},
              {"objects", scene.objects.size()},
              {"places", Json::array()},
              {"place_files", namesOf(sources.places)},
              {"not_drawn", sources.keysNotDrawn},
              {"warnings", scene.reporter->warnings()}};
    if (!sources.terrain.empty())
        json["terrain"] = {{"files", namesOf(sources.terrain)}, {"resolution_m", scene.terrain->lattice().spacing}};
    if (scene.imagery) {
        json["imagery"] = {{"files", namesOf(sources.imagery)},
                           {"resolution_m", scene.imagery->resolution()},
                           {"attribution", textOrNull(scene.imagery->attribution())}};
    }
    if (scene.buildings)
        json["buildings"] = {{"files", namesOf(sources.buildings)}, {"count", scene.buildings->count()}};
    addLayersJson(scene, json);
    for (const Place& place : scene.places) {
        json["places"].push_back(
            {{"name", place.name}, {"x", place.position.x}, {"y", place.position.y}, {"radius", place.radiusM}});
    }
    return json;
}

void printRow(std::string_view label, const std::string& text) {
    if (!text.empty()) fmt::print("{:<14}{}\n", label, printable(text));
}

std::string fileList(const Paths& files) {
    constexpr std::size_t most = 4;
    return files.size() > most ? fmt::format("{} and {} more files", files[0].string(), files.size() - 1)
                               : listOf(namesOf(files), "and");
}

void printScene(const Scene& scene) {
    const FloodInfo& run = scene.flood->info();
    const SceneSources& sources = scene.sources;
    const Box2& area = scene.bounds;
    printRow("Scene", scene.name);
    printRow("Drawn in", scene.crs.known() ? scene.crs.name() : "the flood's own plane");
    printRow("Area", fmt::format("x {:.1f} to {:.1f}, y {:.1f} to {:.1f} ({:.0f} by {:.0f} m)", area.min.x, area.max.x,
                                 area.min.y, area.max.y, area.size().x, area.size().y));
    printRow("Datum", scene.datum);
    printRow("Time zone", scene.timeZone);
    printRow("Flood", run.isAbsent() ? "none" : fmt::format("{}, from {}", run.format, fileList(run.files)));
    if (!run.isAbsent())
        printRow("", fmt::format("{} nodes and {} triangles{}{}, {} velocities", scene.flood->mesh().nodes().size(),
                                 scene.flood->mesh().triangles().size(), sources.floodCrs.known() ? " in " : "",
                                 sources.floodCrs.name(), run.hasVelocity ? "with" : "without"));
    printRow("", run.isMaximum ? "one step, with the highest level that each node reached"
                               : fmt::format("{} step{}, {} to {}", run.times.size(), run.times.size() == 1 ? "" : "s",
                                             describeFloodTime(run, run.times.front()),
                                             describeFloodTime(run, run.times.back())));
    printRow("", run.label);
    printRow("Level", run.taken.level);
    if (!run.isAbsent()) printRow("Bed", run.taken.bed.empty() ? "none" : run.taken.bed);
    printRow("Velocity", run.taken.velocity);
    printRow("Terrain", sources.terrain.empty()
                            ? run.isAbsent() ? "none" : "the model's bed"
                            : fmt::format("{:.4g} m pixels, from {}", scene.terrain->lattice().spacing,
                                          fileList(sources.terrain)));
    if (scene.imagery)
        printRow("Imagery",
                 fmt::format("{:.4g} m pixels, from {}", scene.imagery->resolution(), fileList(sources.imagery)));
    if (scene.buildings)
        printRow("Buildings", fmt::format("{}, from {}", scene.buildings->count(), fileList(sources.buildings)));
    if (!scene.objects.empty()) printRow("Objects", std::to_string(scene.objects.size()));
    if (scene.fleet)
        printRow("Vessels", fmt::format("{}, from {}", scene.fleet->vessels.size(), fileList(sources.vessels)));
    for (const Species& species : scene.air ? scene.air->species() : std::vector<Species>())
        printRow("Air", fmt::format("{} in {}, {} steps", species.name, species.unit, species.times.size()));
    const bool fromFiles = !sources.places.empty();
    if (fromFiles) printRow("Places", fmt::format("{}, read from {}", scene.places.size(), fileList(sources.places)));
    for (const Place& place : scene.places)
        printRow(&place == scene.places.data() && !fromFiles ? "Places" : "", place.name);
    printRow("Not used", listOf(sources.keysNotDrawn, "and"));
}

}  // namespace

Command infoCommand() {
    struct Arguments {
        SceneRequest request;
        bool json = false;
    };
    const auto arguments = std::make_shared<Arguments>();
    Command command{"info",
                    "Check a scene or a model run, and say what it holds",
                    {"my-run", "my-run --terrain dem.tif --crs EPSG:32618", "scene.json --json"}};
    command.options.push_back(switchOption("--json", "Print one JSON object", arguments->json));
    addSceneOptions(command, arguments->request);
    command.run = [arguments] {
        const auto scene = openOnConsole(arguments->request);
        if (arguments->json) {
            printJson(sceneJson(*scene));
        } else {
            printScene(*scene);
        }
        return 0;
    };
    return command;
}

}  // namespace hw
