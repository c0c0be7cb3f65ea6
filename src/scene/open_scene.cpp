#include "scene/open_scene.hpp"

#include <fmt/core.h>

#include <algorithm>
#include <future>

#include "core/error.hpp"
#include "core/text.hpp"
#include "flood/traced_source.hpp"
#include "formats/open_flood.hpp"
#include "geo/network.hpp"
#include "ground/bed_terrain.hpp"
#include "ground/channel_terrain.hpp"
#include "ground/raster_imagery.hpp"
#include "ground/raster_terrain.hpp"
#include "scene/absent_flood.hpp"
#include "scene/bed_check.hpp"
#include "scene/furnish.hpp"
#include "scene/observations.hpp"
#include "scene/place_mesh.hpp"
#include "scene/places.hpp"
#include "scene/resolve_request.hpp"
#include "scene/timed_layers.hpp"

namespace hw {
namespace {

namespace fs = std::filesystem;

std::string describe(const Box2& box) {
    if (box.empty()) return "nowhere";
    return fmt::format("x {:.0f} to {:.0f}, y {:.0f} to {:.0f}", box.min.x, box.max.x, box.min.y, box.max.y);
}

/// Opens a scene in stages, overlapping those that do not need each other: the mesh is read while GDAL starts, and
/// indexed while imagery and buildings are read.
class SceneOpener {
public:
    SceneOpener(SceneFile file, const DiskCache& cache, const std::shared_ptr<Reporter>& reporter)
        : cache_(cache), reporter_(*reporter), file_(std::move(file)), timed_(file_, cache, *reporter) {
        scene_.reporter = reporter;
    }

    Scene open() {
        auto reading = std::async(std::launch::async, [this] { return readRun(); });
        const auto extent = file_.terrain.files.empty() ? std::nullopt : std::optional(rasterExtent(file_.terrain));
        Mesh mesh = reading.get();
        crs_ = chooseCrs(file_, run_, mesh, extent);
        scene_.crs = crs_.scene;
        if (extent) openTerrain(*extent);

        reporter_.progress("Placing the mesh");
        PlacedMesh placed =
            placeMesh(std::move(mesh), crs_, file_.bounds.empty() && raster_ ? raster_->bounds() : file_.bounds);
        chooseBounds(boxAround(placed.mesh.nodes));
        if (!crs_.assumption.empty() && file_.hasFlood()) {
            reporter_.warn(fmt::format(
                "{}: it states no coordinate system, so it is taken {}. If that is wrong, give --crs or flood.crs.",
                floodFiles_[0].string(), crs_.assumption));
        }

        if (river_ && raster_) {
            raster_ = withChannel(raster_, placeMesh(std::move(river_->surveyed), crs_, {}).mesh, river_->widthM / 24,
                                  floodIdentity_);
            if (file_.bounds.empty()) scene_.bounds.add(boxAround(placed.mesh.nodes));
        }

        const std::shared_future flood =
            std::async(std::launch::async, [&] { return indexFlood(std::move(placed)); }).share();
        if (!file_.imagery.files.empty()) openImagery();
        if (!file_.buildings.files.empty()) openBuildings(flood);
        scene_.flood = flood.get();
        scene_.terrain = raster_ ? terrainOverBed(raster_, scene_.flood, flatSea_) : bedTerrain(scene_.flood);
        if (!file_.hasFlood() && raster_) scene_.terrain = raster_;

        scene_.name = file_.name;
        scene_.datum = file_.datum;
        scene_.timeZone = file_.timeZone;
        scene_.sources = {file_.path,         file_.terrain.files, file_.imagery.files, file_.buildings.files,
                          file_.keysNotDrawn, crs_.flood,          crs_.floodScale};
        scene_.sources.overlays = file_.overlays;
        scene_.viewSettings = file_.viewSettings;
        scene_.imageryIsPhotograph = file_.imageryIsPhotograph;
        if (river_) noteRiver();
        timed_.place(scene_, file_.airWishes);
        furnish(scene_, file_);
        addObservations(scene_, file_, cache_);
        return std::move(scene_);
    }

private:
    void noteRiver() {
        scene_.sources.sections = file_.river.sections;
        const Transform toScene(crs_.flood, crs_.scene);
        for (std::vector<glm::dvec2>& line : river_->thalwegs) {
            for (glm::dvec2& point : line) point = toScene(point * crs_.floodScale);
            scene_.sources.thalwegs.push_back(line);
        }
    }

    OpenedRun openRun(const ReadContext& context) {
        if (!file_.river.sections.empty()) {
            OpenedRiver river = openRiver(file_.river, context);
            river_ = std::move(river.shape);
            return std::move(river.run);
        }
        if (file_.hasFlood()) return openFlood(file_.flood.files, context);
        if (file_.hasSimulation && file_.terrain.files.empty())
            throw InputError(file_.path, "simulation", R"(it has no ground to run over. Add "terrain", or a "flood".)");
        const fs::path& named = !file_.path.empty()     ? file_.path
                                : file_.volumes.empty() ? file_.vessels.at(0).files[0]
                                                        : file_.volumes[0].files[0];
        const RasterExtent area = file_.terrain.files.empty() ? timed_.extent() : rasterExtent(file_.terrain);
        return {std::make_unique<AbsentFlood>(named, area, file_.hasSimulation), true};
    }

    Mesh readRun() {
        FloodOverrides said = file_.floodOverrides;
        said.metresPerZUnit = file_.flood.metresPerZUnit;
        said.zOffsetM = file_.flood.zOffsetM;
        said.crs = file_.flood.crs;
        run_ = openRun({said, cache_, reporter_, file_.terrain});
        timed_.shareClock(run_);
        const FloodInfo& info = run_.source->info();
        floodFiles_ = info.files;
        bedName_ = info.taken.bed;
        CacheKey identity("run-2");
        addFileStamps(identity, floodFiles_);
        identity.add(info.taken.level).add(info.taken.bed).add(info.taken.velocity);
        for (const FloodOverrides::SeaPoint& point : said.sea) identity.add(point.position.x).add(point.position.y);
        if (const RiverSource& river = file_.river; river_)
            identity.add(river.level.value_or(NAN)).add(river.discharge.value_or(NAN));
        if (!info.hasBed || river_) {
            addFileStamps(identity, file_.terrain.files);
            identity.add(file_.terrain.metresPerZUnit.value_or(0))
                .add(file_.terrain.zOffsetM)
                .add(said.crs.wkt())
                .add(file_.terrain.crs.wkt());
        }
        floodIdentity_ = identity.add(file_.flood.metresPerZUnit.value_or(0)).add(file_.flood.zOffsetM).name();
        for (const fs::path& named : file_.flood.files) {
            std::error_code error;
            const auto isSame = [&](const fs::path& used) { return fs::equivalent(named, used, error); };
            if (fs::is_directory(named, error) || std::ranges::any_of(floodFiles_, isSame)) continue;
            reporter_.warn(
                fmt::format("{}: the run does not need this file, so it is not used. Other layers go after --terrain, "
                            "--imagery or --buildings, with the flag before each file.",
                            named.string()));
        }
        reporter_.progress("Reading the mesh");
        return run_.source->readMesh();
    }

    void openTerrain(const RasterExtent& extent) {
        reporter_.progress("Opening the terrain");
        if (!extent.crs.known() && crs_.terrain.known()) {
            file_.terrain.crs = crs_.terrain;
            reporter_.warn(fmt::format(
                "{}: it states no coordinate system, so it is taken to be in the flood's. If that is wrong, "
                "give terrain.crs.",
                file_.terrain.files[0].string()));
        }
        raster_ = openRasterTerrain(file_.terrain, scene_.crs, cache_, scene_.reporter);
    }

    void chooseBounds(const Box2& flood) {
        const std::string floodAdvice =
            crs_.assumption.empty()
                ? "Check that both are of the same place, and the coordinate system of each."
                : fmt::format(
                      "The flood states no coordinate system, and was taken {}: give it with --crs or flood.crs.",
                      crs_.assumption);
        if (flood.empty()) {
            throw InputError(
                floodFiles_[0],
                fmt::format("none of it can be drawn in {:.60}. Check --crs or flood.crs, and the scene's crs.",
                            scene_.crs.name()));
        }
        if (raster_ && !raster_->bounds().overlaps(flood)) {
            throw InputError(
                file_.terrain.files[0],
                fmt::format("the terrain ({}) does not overlap the flood in {} ({}). {}", describe(raster_->bounds()),
                            floodFiles_[0].string(), describe(flood), floodAdvice));
        }
        if (!file_.bounds.empty()) {
            const Box2 drawable = raster_ ? raster_->bounds().intersection(flood) : flood;
            if (!file_.bounds.overlaps(drawable)) {
                throw InputError(file_.path, "bounds",
                                 fmt::format("they do not overlap the {} ({}). Give them in the scene's metres.",
                                             raster_ ? "flood and its terrain" : "flood", describe(drawable)));
            }
            scene_.bounds = file_.bounds;
            return;
        }
        // A terrain of half the world is not shown whole in one town's zone.
        constexpr double farthestFromFloodM = 500e3;
        scene_.bounds = raster_ ? raster_->bounds().intersection(flood.grown(farthestFromFloodM)) : flood;
        if (crs_.mapCentre) scene_.bounds = scene_.bounds.intersection(wholeMap(*crs_.mapCentre));
    }

    std::shared_ptr<const Flood> indexFlood(PlacedMesh placed) {
        auto source = std::make_unique<TracedSource>(std::move(run_.source), floodIdentity_, placed);
        auto flood = std::make_shared<const Flood>(std::move(source), std::move(placed));
        if (flood->mesh().triangles().empty())
            throw InputError(floodFiles_[0], "none of its elements has any area. Check the nodes' coordinates.");
        if (!raster_ || !flood->info().hasBed || river_) return flood;
        const std::vector<HeightPair> pairs = sampleBedAndTerrain(*flood, *raster_);
        flatSea_ = findFlatSea(pairs);
        if (flatSea_) {
            reporter_.warn(fmt::format(
                "{}: it is flat at {:.2f} m where the model has a sea bed, so the model's bed is the ground there.",
                file_.terrain.files[0].string(), *flatSea_));
        }
        if (const auto warning = describeDisagreement(pairs)) {
            reporter_.warn(
                fmt::format("{} and {}: {}", floodFiles_[0].string(), file_.terrain.files[0].string(), *warning));
        }
        return flood;
    }

    void openImagery() {
        reporter_.progress("Opening the imagery");
        scene_.imagery = openRasterImagery(file_.imagery, scene_.crs, scene_.bounds, cache_, scene_.reporter);
        if (scene_.imagery && !scene_.imagery->bounds().overlaps(scene_.bounds)) {
            throw InputError(file_.imagery.files[0],
                             fmt::format("the imagery ({}) does not overlap the scene ({}). Check that both are of "
                                         "the same place, and the coordinate system of each.",
                                         describe(scene_.imagery->bounds()), describe(scene_.bounds)));
        }
    }

    void openBuildings(const std::shared_future<std::shared_ptr<const Flood>>& flood) {
        CacheKey ground("ground-1");
        for (const LayerSource* layer : {&file_.terrain, &file_.flood})
            ground.add(layer->metresPerZUnit.value_or(0)).add(layer->zOffsetM);
        ground.add(bedName_).add(file_.terrain.crs.wkt()).add(crs_.flood.wkt()).add(crs_.floodScale);
        for (const fs::path& file : floodFiles_) ground.addFile(file);
        for (const fs::path& file : file_.terrain.files) {
            if (isAddress(file)) {
                ground.add(file.string());
            } else {
                ground.addFile(file);
            }
        }
        const auto groundAt = [&](glm::dvec2 point) {
            const auto height = raster_ ? raster_->heightAt(point) : std::nullopt;
            return height ? height : std::shared_future(flood).get()->bedAt(point);
        };
        scene_.buildings = std::make_shared<const Buildings>(
            readBuildings(file_.buildings, {scene_.crs, scene_.bounds, groundAt, ground.name()}, cache_, reporter_));
    }

    const DiskCache& cache_;
    Reporter& reporter_;
    SceneFile file_;
    TimedLayers timed_;
    OpenedRun run_;
    std::optional<RiverShape> river_;
    std::vector<fs::path> floodFiles_;
    std::string floodIdentity_;
    std::string bedName_;
    CrsChoice crs_;
    std::shared_ptr<const Terrain> raster_;
    std::optional<double> flatSea_;
    Scene scene_;
};

/// It is opened as a scene of its own, in the same system and on the same terrain, of which only the flood is kept.
ComparedRun openCompared(const SceneFile& file, const Scene& scene, const DiskCache& cache) {
    const SceneFile own{.path = file.path,
                        .crs = scene.crs,
                        .bounds = scene.bounds,
                        .flood = file.compared,
                        .floodOverrides = file.comparedOverrides,
                        .terrain = file.terrain};
    const Scene other = SceneOpener(own, cache, scene.reporter).open();
    ComparedRun run{file.comparedName, other.flood};
    const FloodInfo &first = scene.flood->info(), &second = run.flood->info();
    if (run.name.empty()) {
        std::error_code error;
        run.name = own.flood.files.empty() ? second.label
                                           : tidyName(fs::canonical(own.flood.files[0], error).filename().string());
    }
    if (second.isWhatIf() && !run.name.starts_with("What-if")) run.name = second.label;
    run.timeShift = first.epoch && second.epoch ? *first.epoch - *second.epoch : 0;
    if (first.times.front() + run.timeShift > second.times.back() ||
        first.times.back() + run.timeShift < second.times.front()) {
        run.timeShift = second.times.front() - first.times.front();
        if (first.times.size() > 1 && second.times.size() > 1)
            scene.reporter->warn(
                fmt::format("{} shares no time with the first run, so they are compared from their first steps on.",
                            inQuotes(run.name)));
    }
    return run;
}

}  // namespace

std::shared_ptr<const Scene> openScene(const SceneRequest& request, const DiskCache& cache,
                                       const std::shared_ptr<Reporter>& reporter) {
    SceneFile file = resolveRequest(request, *reporter);
    Scene scene;
    try {
        scene = SceneOpener(file, cache, reporter).open();
    } catch (const NoRunFound&) {
        // Looking for other kinds of data first would slow the opening of every run.
        const std::vector<fs::path> tried = std::exchange(file, resolveRequest(request, *reporter, true)).flood.files;
        if (file.flood.files == tried) throw;
        scene = SceneOpener(file, cache, reporter).open();
    }
    if (scene.sources.sections.empty() &&
        (request.river.discharge || request.river.isBankFull || !request.river.thalweg.empty()))
        throw InputError("--thalweg, --discharge and --bank-full are for a river. Give its --sections.");
    if (!scene.air && !request.species.empty())
        throw InputError("--species: the scene has no volume. Give one with --volume.");
    try {
        if (!file.compared.files.empty() || file.comparedOverrides.level)
            scene.compared = openCompared(file, scene, cache);
    } catch (const InputError& error) {
        if (!request.compared.empty()) throw;
        reporter->warn(std::string(error.what()) + " The run to compare is left out.");
    }
    return std::make_shared<const Scene>(std::move(scene));
}

}  // namespace hw
