#include "scene_options.hpp"

#include <fmt/core.h>

#include "console.hpp"
#include "core/error.hpp"
#include "core/text.hpp"
#include "core/unit_names.hpp"
#include "scene/probe.hpp"
#include "scene/scene_file.hpp"
#include "values.hpp"

namespace hw {

void addSceneOptions(Command& command, SceneRequest& request) {
    const auto add = [&](Option option) {
        option.group = "Scene";
        command.options.push_back(std::move(option));
    };
    const auto addFiles = [&](const char* names, const char* help, std::vector<std::filesystem::path>& files) {
        add({names, "FILE", help, [&files](const std::string& file) { files.emplace_back(file); }, true});
    };
    addFiles("SCENE", "A scene file, a folder with scene.json, a run's folder, or model files; else the demo",
             request.paths);
    addFiles("--terrain", "A raster of ground heights; repeat the flag for more", request.terrain);
    addFiles("--imagery", "A raster picture of the ground; repeat the flag for more", request.imagery);
    addFiles("--buildings", "A vector file of buildings; repeat the flag for more", request.buildings);
    addFiles("--places", "A CSV, GeoJSON, KML, GPX or other vector file of places; repeat the flag for more",
             request.places);
    addFiles("--compare", "A second run or scene of the same place, for the swipe and the difference",
             request.compared);
    addFiles("--marks", "A table or vector file of high-water marks; repeat the flag for more", request.highWaterMarks);
    addFiles("--sections", "A river's cross-sections, in place of a run; repeat the flag for more",
             request.river.sections);
    add({"--thalweg", "FILE", "A line along that river",
         [&request](const std::string& file) { request.river.thalweg = file; }});
    add({"--discharge", "M3/S", "That river's, from which its velocities are estimated",
         [&request](const std::string& text) { request.river.discharge = numberValue(text, -1e6, 1e6); }});
    add(switchOption("--bank-full", "Fill each of its sections to its lower bank", request.river.isBankFull));
    addFiles("--vessels", "An AIS table, GPX or an NMEA log; repeat the flag for more", request.vessels);
    add({"--max-gap", "S", "The longest gap in a track that is bridged; by default 600",
         [&request](const std::string& text) { request.longestGapS = numberValue(text, 1, 1e7); }});
    addFiles("--volume", "Concentrations in the air, as netCDF; repeat the flag for more", request.volumes);
    add({"--species", "NAME", "The one of them that is shown",
         [&request](const std::string& name) { request.species = name; }});
    add({"--time-offset", "S|start", "Seconds to add to tracks and concentrations, or start them with the flood",
         [&request](const std::string& text) {
             request.timeShift =
                 lowercase(text) == "start" ? TimeShift{.toStart = true} : TimeShift{numberValue(text, -1e10, 1e10)};
         }});
    add({"--gauge", "X,Y[,FILE]", "A gauge, in the scene's coordinates or in degrees, and its record; repeat for more",
         [&request](const std::string& text) {
             const std::size_t end = text.find(',', text.find(',') + 1);
             const std::vector<double> at = numbersValue(text.substr(0, end), "X,Y");
             request.gauges.push_back({{at[0], at[1]}, end == std::string::npos ? "" : text.substr(end + 1)});
         },
         true});
    add({"--preset", "water|street|overview", "Where places are viewed from", [&request](const std::string& text) {
             request.preset = static_cast<ViewPreset>(choiceValue(text, presetNames()));
         }});
    add(switchOption("--fade", "Fade and cut between views, and never fly", request.fades));
    add({"--crs", "CRS", "The flood's coordinate system, such as EPSG:32618", [&request](const std::string& text) {
             Crs::parse(text);
             request.floodCrs = text;
         }});
    add({"--z-unit", "m|ft|us-ft", "The unit of the flood's levels, bed and velocities",
         [&request](const std::string& text) {
             request.floodMetresPerZUnit = metresPerNamedUnit(text);
             if (!request.floodMetresPerZUnit)
                 throw InputError(fmt::format("{} is not known. Use m, ft or us-ft.", inQuotes(text)));
         }});
    add({"--z-offset", "M", "Metres to add to the flood's levels and bed",
         [&request](const std::string& text) { request.floodZOffsetM = numberValue(text, -10000, 10000); }});
    add({"--start", "ISO-TIME", "The date and time of the run's second 0", [&request](const std::string& text) {
             const TypedDate date(text);
             request.floodStart = date.instant();
             if (!request.floodStart) {
                 throw InputError(
                     fmt::format("{} {}. Write it in ISO 8601, like 2012-10-29T12:00:00Z.", inQuotes(text),
                                 date.isAmbiguous() ? "could have the day or the month first" : "is not a date"));
             }
         }});
    add({"--level", "M", "In place of a run, fill the terrain from the sea to this level; or a river's level",
         [&request](const std::string& text) { request.floodLevel = numberValue(text, -10000, 10000); }});
    add({"--quantity", "depth|level", "What a flood's rasters hold, if their names do not say",
         [&request](const std::string& text) {
             request.floodQuantity = static_cast<FloodOverrides::Quantity>(choiceValue(text, quantityNames()));
         }});
    add({"--interval", "S", "The seconds from one numbered raster, or band, to the next",
         [&request](const std::string& text) { request.floodIntervalS = numberValue(text, 0.001, 1e9); }});
    add({"--date-order", "dmy|mdy", "Whether a table's dates have the day or the month first",
         [&request](const std::string& text) {
             request.dateOrder = static_cast<DateOrder>(choiceValue(text, dateOrderNames()));
         }});
    add(switchOption("--allow-network", "Let the scene fetch from the addresses that it names", request.allowNetwork));
}

std::shared_ptr<const Scene> openOnConsole(const SceneRequest& request) {
    const std::shared_ptr<Reporter> reporter = consoleReporter();
    const ProgressLine progress(*reporter);
    return openScene(request, DiskCache::ofUser(), reporter);
}

void refuseToReplaceInput(const Scene& scene, const std::filesystem::path& output) {
    const SceneSources& sources = scene.sources;
    for (const auto& files :
         {std::vector{sources.sceneFile}, scene.flood->info().files, sources.terrain, sources.imagery,
          sources.buildings, sources.places, sources.observations, sources.vessels, sources.volumes,
          scene.compared.flood ? scene.compared.flood->info().files : sources.places}) {
        for (const std::filesystem::path& input : files) {
            std::error_code error;
            if (std::filesystem::equivalent(input, output, error)) {
                throw InputError(output,
                                 "this is one of the scene's own files, and is never written to. Choose another name.");
            }
        }
    }
}

void requireDepths(const Scene& scene) {
    if (!knowsDepths(scene)) throw InputError("The run has no bed, so its depths are not known. Give --terrain.");
}

void warnOfHazardWithoutSpeed(const Scene& scene) {
    if (!scene.flood->info().hasVelocity)
        scene.reporter->warn("The run has no velocities, so hazard is classed by depth alone, and may be too low.");
}

}  // namespace hw
