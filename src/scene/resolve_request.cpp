#include "scene/resolve_request.hpp"

#include <fmt/core.h>

#include <algorithm>

#include "core/error.hpp"
#include "core/files.hpp"
#include "core/text.hpp"
#include "formats/open_flood.hpp"
#include "geo/network.hpp"
#include "scene/places.hpp"

namespace hw {
namespace {

namespace fs = std::filesystem;

/// Says where in the scene file a missing file is named, and which file beside it has nearly that name.
void requireNamedFile(const fs::path& file, const fs::path& sceneFile, const std::string& key) {
    std::error_code error;
    const bool isGdalName = file.string().starts_with("/vsi");
    if (isAddress(file) || isGdalName || fs::status(file, error).type() != fs::file_type::not_found) return;
    std::vector<std::string> names;
    for (const auto& entry : fs::directory_iterator(file.parent_path() / ".", error))
        names.push_back(entry.path().filename().string());
    const auto nearest = nearestWord(file.filename().string(), names);
    throw InputError(
        sceneFile, key,
        fmt::format("there is no such file as {}. {}", file.string(),
                    nearest ? fmt::format("Correct the name (the nearest there is {}).", inQuotes(*nearest))
                            : "Check the name, which counts from the scene file's folder."));
}

void requireNamedFiles(const LayerSource& layer, const fs::path& sceneFile, std::string_view key) {
    for (std::size_t i = 0; i < layer.files.size(); ++i)
        requireNamedFile(layer.files[i], sceneFile, fmt::format("{}.files[{}]", key, i));
}

/// What the scene file says of a layer is about its own files, so other files replace all of it.
template <class Source>
void resolveLayer(Source& layer, const std::vector<fs::path>& given, const SceneRequest& request,
                  const SceneFile& scene, std::string_view key) {
    if (given.empty()) {
        requireNamedFiles(layer, scene.path, key);
    } else {
        layer = Source();
        layer.files = given;
    }
    layer.allowNetwork = request.allowNetwork;
    layer.memoryBytes = request.rasterMemoryBytes.value_or(layer.memoryBytes);
}

/// A scene of version 1 may name files of places that are not there, and must still open.
void leaveOutMissingPlaces(SceneFile& scene, Reporter& reporter) {
    for (PlaceEntry& entry : scene.places) {
        auto* source = std::get_if<PlaceFiles>(&entry);
        if (source == nullptr || !source->used || source->key.empty()) continue;
        try {
            requireNamedFiles(*source, scene.path, source->key);
        } catch (const InputError& error) {
            reporter.warn(std::string(error.what()) + " That entry's places are left out.");
            source->used = false;
        }
    }
}

SceneFile sceneAt(const std::vector<fs::path>& paths, Reporter& reporter) {
    for (const fs::path& path : paths) {
        const auto sceneFile = sceneFileAt(path);
        if (!sceneFile) continue;
        if (paths.size() > 1)
            throw InputError(*sceneFile,
                             "a scene is opened alone. Give other files with --terrain, --imagery or --buildings.");
        SceneFile scene = readSceneFile(*sceneFile, reporter);
        requireNamedFiles(scene.flood, scene.path, "flood");
        for (const fs::path& file : scene.river.sections) requireNamedFile(file, scene.path, "flood.sections");
        if (!scene.river.thalweg.empty()) requireNamedFile(scene.river.thalweg, scene.path, "flood.thalweg");
        return scene;
    }
    SceneFile scene;
    scene.flood.files = paths;
    return scene;
}

/// Takes what is not a model's run out of the flood's files, to where it belongs.
void sortBareFiles(SceneFile& scene) {
    std::vector<fs::path> runs, rest, tracks, air;
    for (const fs::path& path : scene.flood.files)
        (holdsRun(path) ? runs : holdsAir(path) ? air : holdsTracks(path) ? tracks : rest).push_back(path);
    if (!air.empty()) scene.volumes = {{.files = air}};
    if (!tracks.empty()) scene.vessels = {{.files = tracks}};
    if (runs.empty() && !rest.empty() && holdsSections(rest)) scene.river.sections = std::exchange(rest, {});
    scene.flood.files = runs;
    scene.flood.files.insert(scene.flood.files.end(), rest.begin(), rest.end());
}

void resolveRiver(const SceneRequest& request, SceneFile& scene) {
    const RiverSource& given = request.river;
    RiverSource& river = scene.river;
    if (!given.sections.empty()) {
        river = {given.sections};
        scene.flood = {};
        scene.floodOverrides = {};
        scene.viewStep.reset();
        scene.viewTime.reset();
    }
    if (!given.thalweg.empty()) river.thalweg = given.thalweg;
    if (given.discharge) river.discharge = given.discharge;
    if (request.floodLevel || given.isBankFull)
        river = {river.sections, river.thalweg, request.floodLevel, {}, given.isBankFull, river.discharge};
}

void resolveTimedLayers(const SceneRequest& request, SceneFile& scene) {
    if (!request.vessels.empty()) scene.vessels = {{.files = request.vessels}};
    if (!request.volumes.empty()) {
        scene.volumes = {{.files = request.volumes}};
        scene.airWishes = {};
    }
    for (TrackSource& source : scene.vessels) {
        source.shift = request.timeShift.value_or(source.shift);
        source.longestGapS = request.longestGapS.value_or(source.longestGapS);
        if (request.dateOrder) source.dateOrder = request.dateOrder;
    }
    for (AirSource& source : scene.volumes) {
        source.shift = request.timeShift.value_or(source.shift);
        if (!scene.hasFlood() && !request.floodCrs.empty()) source.crs = Crs::parse(request.floodCrs);
    }
    if (scene.volumes.empty() || request.species.empty() ||
        lowercase(request.species) == lowercase(scene.volumes[0].variable))
        return;
    scene.airWishes = {};
    const auto own = std::ranges::find(scene.volumes, lowercase(request.species),
                                       [](const AirSource& source) { return lowercase(source.variable); });
    if (own != scene.volumes.end()) std::rotate(scene.volumes.begin(), own, own + 1);
    scene.volumes[0].variable = request.species;
    scene.volumes[0].key.clear();
}

void resolveEvidence(const SceneRequest& request, SceneFile& scene, Reporter& reporter) {
    if (!request.gauges.empty()) scene.gauges.clear();
    for (const SceneRequest::Gauge& gauge : request.gauges)
        scene.gauges.push_back({tidyName(gauge.record.stem().string()), {gauge.at}, gauge.record});
    if (!request.highWaterMarks.empty()) {
        scene.highWaterMarks = {};
        scene.highWaterMarks.files = request.highWaterMarks;
    }
    scene.highWaterMarks.allowNetwork = request.allowNetwork;
    if (request.compared.empty()) return;
    const auto itsOwn = request.compared.size() == 1 ? sceneFileAt(request.compared[0]) : std::nullopt;
    // A bare run is taken to be of the same model, so what is said of the first holds for it too.
    const SceneFile other = itsOwn ? readSceneFile(*itsOwn, reporter) : scene;
    scene.compared = other.flood;
    scene.comparedOverrides = other.floodOverrides;
    scene.comparedName = itsOwn ? other.name : "";
    if (itsOwn) return;
    scene.compared.files = request.compared;
    scene.comparedOverrides.level.reset();
}

}  // namespace

void resolvePlaces(const SceneRequest& request, std::vector<PlaceEntry>& entries) {
    const auto add = [&](const std::vector<fs::path>& files) {
        std::get<PlaceFiles>(entries.emplace_back(PlaceFiles())).files = files;
    };
    if (!request.places.empty()) {
        entries.clear();
        add(request.places);
    }
    for (const fs::path& added : request.addedPlaces) {
        const auto namesIt = [&](const PlaceEntry& entry) {
            const auto* source = std::get_if<PlaceFiles>(&entry);
            std::error_code error;
            return source != nullptr && source->used && std::ranges::any_of(source->files, [&](const fs::path& f) {
                       return fs::equivalent(f, added, error);
                   });
        };
        if (std::ranges::none_of(entries, namesIt)) add({added});
    }
    for (PlaceEntry& entry : entries) {
        if (auto* source = std::get_if<PlaceFiles>(&entry)) source->allowNetwork = request.allowNetwork;
    }
}

SceneFile resolveRequest(const SceneRequest& request, Reporter& reporter, bool looksBeyondRuns) {
    std::vector<fs::path> named = request.paths;
    for (const auto* more : {&request.river.sections, &request.vessels, &request.volumes})
        named.insert(named.end(), more->begin(), more->end());
    if (request.floodLevel) named.insert(named.end(), request.terrain.begin(), request.terrain.end());
    const bool isDemo = named.empty();
    SceneFile scene = sceneAt(isDemo ? std::vector{shippedPath("data/demo")} : request.paths, reporter);
    if (scene.name.empty()) {
        std::error_code error;
        const fs::path first = fs::canonical(scene.path.empty() ? named[0] : scene.path, error);
        scene.name = printable((fs::is_directory(first, error) ? first : first.parent_path()).filename().string());
    }
    if (scene.path.empty() && (looksBeyondRuns || request.floodLevel)) sortBareFiles(scene);
    resolveRiver(request, scene);
    resolveTimedLayers(request, scene);
    if (request.floodLevel && scene.river.sections.empty()) {
        // What the scene says of its run, and of a moment in it, is not about this.
        scene.flood = {};
        scene.floodOverrides = {.level = request.floodLevel, .sea = scene.floodOverrides.sea};
        scene.viewStep.reset();
        scene.viewTime.reset();
    }
    for (const fs::path& file : scene.river.sections.empty() ? scene.flood.files : scene.river.sections) {
        if (isAddress(file)) throw InputError(file, "a flood cannot be read from a server. Download the run first.");
    }
    if (!request.floodCrs.empty()) scene.flood.crs = Crs::parse(request.floodCrs);
    if (request.floodMetresPerZUnit) scene.flood.metresPerZUnit = request.floodMetresPerZUnit;
    FloodOverrides& said = scene.floodOverrides;
    if (request.floodStart) said.start = request.floodStart;
    if (request.floodQuantity) said.quantity = request.floodQuantity;
    if (request.floodIntervalS) said.intervalS = request.floodIntervalS;
    if (request.dateOrder) said.dateOrder = request.dateOrder;
    scene.flood.zOffsetM = request.floodZOffsetM.value_or(scene.flood.zOffsetM);

    resolveLayer(scene.terrain, request.terrain, request, scene, "terrain");
    if (request.floodAndTerrainOnly) {
        scene.imagery = {};
        scene.buildings = {};
        scene.objects.clear();
        scene.places.clear();
        scene.gauges.clear();
        scene.highWaterMarks = {};
        scene.section.clear();
        scene.compared = {};
        scene.comparedOverrides = {};
        return scene;
    }
    resolveEvidence(request, scene, reporter);
    resolveLayer(scene.imagery, request.imagery, request, scene, "imagery");
    resolveLayer(scene.buildings, request.buildings, request, scene, "buildings");
    resolvePlaces(request, scene.places);
    for (OverlaySource& overlay : scene.overlays) overlay.allowNetwork = request.allowNetwork;
    leaveOutMissingPlaces(scene, reporter);
    if (request.preset) scene.viewSettings.preset = request.preset;
    if (request.fades) scene.viewSettings.fades = true;
    for (const GivenObject& object : scene.objects) {
        if (!object.file.empty()) requireNamedFile(object.file, scene.path, object.point.key + ".file");
    }
    return scene;
}

}  // namespace hw
