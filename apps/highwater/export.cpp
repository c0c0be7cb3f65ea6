#include <fmt/core.h>

#include <algorithm>

#include "command.hpp"
#include "console.hpp"
#include "core/error.hpp"
#include "core/text.hpp"
#include "geo/geotiff.hpp"
#include "impact/flood_map.hpp"
#include "output_path.hpp"
#include "scene/flood_time.hpp"
#include "scene_options.hpp"
#include "state/captions.hpp"
#include "time_options.hpp"
#include "values.hpp"

namespace hw {
namespace {

struct Field {
    const char* name;
    Mapped mapped;
    const char* description;
    const char* unit;
};

constexpr std::array<Field, 8> fields{{{"depth", Mapped::Depth, "Water depth", "m"},
                                       {"level", Mapped::Level, "Water level", "m"},
                                       {"speed", Mapped::Speed, "Speed", "m/s"},
                                       {"hazard", Mapped::Hazard, "Hazard class, H1 to H6", "class"},
                                       {"bed", Mapped::Bed, "The model's bed", "m"},
                                       {"arrival", Mapped::Arrival, "Time of arrival after the first step", "h"},
                                       {"duration", Mapped::Duration, "Time under water", "h"},
                                       {"outline", Mapped::Depth, "", ""}}};

struct Arguments {
    SceneRequest request{.floodAndTerrainOnly = true};
    std::string output;
    const Field* field = fields.data();
    TimeOptions moment;
    bool maximum = false;
    std::optional<double> cellM;
    double leastDepthM = 0;
};

/// The terrain's own pixels. Other cells have their edges on multiples of their size.
SampleGrid gridOf(const Scene& scene, std::optional<double> cellM) {
    constexpr double mostCells = 2e9, mostAcross = 100000, usualAcross = 4096;
    Terrain::Lattice lattice = scene.terrain->lattice();
    const glm::dvec2 size = scene.bounds.size();
    // A model's bed has no pixels of its own.
    if (!cellM && scene.sources.terrain.empty())
        cellM = roundedDown(std::max(2 * lattice.spacing, 2.5 * std::max(size.x, size.y) / usualAcross));
    if (cellM) lattice = {glm::dvec2(*cellM / 2), *cellM};
    const glm::dvec2 first = glm::ceil((scene.bounds.min - lattice.anchor) / lattice.spacing - 1e-6);
    const glm::dvec2 count = glm::floor((scene.bounds.max - lattice.anchor) / lattice.spacing + 1e-6) - first + 1.0;
    if (std::min(count.x, count.y) < 1)
        throw InputError("--cell: no cell of that size lies in the scene. Give a smaller one.");
    if (count.x * count.y > mostCells || std::max(count.x, count.y) > mostAcross) {
        throw InputError(
            fmt::format("The map would be {:.0f} by {:.0f} cells, and may have {:.0f} billion, {:.0f} to a side. Give "
                        "a larger --cell.",
                        count.x, count.y, mostCells / 1e9, mostAcross));
    }
    return {lattice.anchor + first * lattice.spacing, lattice.spacing, static_cast<int>(count.x),
            static_cast<int>(count.y)};
}

/// Nothing for the whole run.
std::optional<double> timeOf(const Arguments& arguments, const FloodInfo& run) {
    const Mapped mapped = arguments.field->mapped;
    if (mapped == Mapped::Arrival || mapped == Mapped::Duration) {
        if (arguments.moment.given())
            throw InputError(
                fmt::format("The {} is of the whole run. Leave out --step and --time.", arguments.field->name));
        if (run.times.size() == 1)
            throw InputError(fmt::format("The run has only one step, so it gives no {}.", arguments.field->name));
        return std::nullopt;
    }
    if (arguments.moment.given()) return arguments.moment.within(run);
    if (run.times.size() == 1 || (mapped == Mapped::Bed && !run.bedMoves)) return run.times[0];
    if (mapped == Mapped::Bed) throw InputError("This run's bed moves. Say when with --step or --time.");
    if (!arguments.maximum)
        throw InputError("Say when: give --step N, --time T, or --max for the greatest of the run.");
    return std::nullopt;
}

int run(const Arguments& arguments) {
    const Field& field = *arguments.field;
    const bool isOutline = &field == &fields.back();
    std::filesystem::path output;
    blamingFlag("--output", [&] {
        output = outputPath(arguments.output, isOutline ? std::vector<std::string>{".gpkg", ".geojson"}
                                                        : std::vector<std::string>{".tif", ".tiff"});
    });
    if (arguments.maximum && arguments.moment.given())
        throw InputError("--max is of the whole run. Leave it out, or leave out the time.");
    const auto scene = openOnConsole(arguments.request);
    refuseToReplaceInput(*scene, output);
    const FloodInfo& info = scene->flood->info();
    if (field.mapped == Mapped::Speed && !info.hasVelocity)
        throw InputError("The run has no velocities, so it gives no speed.");
    if (field.mapped == Mapped::Bed && !info.hasBed) throw InputError("The run has no bed of its own.");
    if (!isOutline && (field.mapped == Mapped::Depth || field.mapped == Mapped::Hazard)) requireDepths(*scene);
    if (field.mapped == Mapped::Hazard) warnOfHazardWithoutSpeed(*scene);
    const std::optional<double> time = timeOf(arguments, info);

    OutputMap map{gridOf(*scene, arguments.cellM), scene->crs, field.description, field.unit,
                  field.mapped == Mapped::Hazard};
    map.metadata = {{"TIME", time && !info.isMaximum ? describeFloodTime(info, *time) : "the whole run"},
                    {"FIRST_STEP", describeFloodTime(info, info.times[0])},
                    {"VERTICAL_DATUM", scene->datum.empty() ? "not stated" : scene->datum},
                    {"SOURCE", info.label.empty() ? info.format : info.label}};
    double rowsDone = 0;
    map.valuesOn = [&](const SampleGrid& part) {
        const auto progress = [&](double done) {
            scene->reporter->progress("Mapping the flood", (rowsDone + done * part.rows) / map.grid.rows);
        };
        progress(0);
        const FloodMap flood(*scene, part, part.spacing != scene->terrain->lattice().spacing || arguments.cellM);
        const ScanOptions options{
            arguments.leastDepthM, field.mapped == Mapped::Speed || field.mapped == Mapped::Hazard, {}, progress};
        std::vector<float> values = time ? flood.at(*time, field.mapped, arguments.leastDepthM)
                                         : flood.over(options, DiskCache::ofUser()).values(field.mapped);
        rowsDone += part.rows;
        return values;
    };
    const ProgressLine line(*scene->reporter);
    isOutline ? writeOutline(output, map) : writeGeoTiff(output, map);
    return 0;
}

}  // namespace

Command exportCommand() {
    const auto arguments = std::make_shared<Arguments>();
    Command command{
        "export",
        "Write a map of the flood as a GeoTIFF, or its outline as polygons",
        {"my-scene --field depth --max -o depth.tif", "my-scene --field speed --step 27 --cell 5 -o speed.tif",
         "my-scene --field outline --max -o flood.gpkg"}};
    using Text = const std::string&;
    Arguments& to = *arguments;
    std::vector<std::string> names(fields.size());
    std::ranges::transform(fields, names.begin(), &Field::name);
    command.options = {{.names = "-o,--output",
                        .valueName = "F.tif",
                        .help = "A GeoTIFF; for the outline, F.gpkg or F.geojson",
                        .take = [&to](Text name) { to.output = name; },
                        .required = true},
                       {"--field", "FIELD", "One of " + listOf(names, "or") + "; by default depth",
                        [&to, names](Text text) { to.field = &fields.at(choiceValue(text, names)); }},
                       switchOption("--max", "The greatest, or the worst, of the whole run", to.maximum),
                       {"--cell", "M", "The size of a pixel; by default the terrain's",
                        [&to](Text text) { to.cellM = numberValue(text, 1e-4, 1e6); }},
                       {"--min-depth", "M", "Count no more than this as dry",
                        [&to](Text text) { to.leastDepthM = numberValue(text, 0, 1000); }}};
    addTimeOptions(command, to.moment);
    addSceneOptions(command, to.request);
    command.run = [arguments] { return run(*arguments); };
    return command;
}

}  // namespace hw
