#include "scene/probe.hpp"

#include <fmt/core.h>

#include <cmath>

#include "air/placed_air.hpp"
#include "console.hpp"
#include "core/error.hpp"
#include "scene/flood_time.hpp"
#include "scene_options.hpp"
#include "time_json.hpp"
#include "time_options.hpp"
#include "values.hpp"

namespace hw {
namespace {

struct Arguments {
    SceneRequest request{.floodAndTerrainOnly = true};
    glm::dvec2 at;
    Crs atCrs;
    TimeOptions moment;
    std::optional<double> heightM;
    bool json = false;
};

glm::dvec2 pointInScene(const Arguments& arguments, const Scene& scene) {
    if (arguments.atCrs.known() && !scene.crs.known()) {
        throw InputError(
            "--at-crs: the flood has no place on Earth. Give its system with --crs, or leave --at-crs out.");
    }
    const Crs& from = arguments.atCrs.known() ? arguments.atCrs : scene.sources.floodCrs;
    const glm::dvec2 point =
        Transform(from, scene.crs)(arguments.at * (arguments.atCrs.known() ? 1 : scene.sources.floodScale));
    if (std::isnan(point.x) || (from.isGeographic() && std::abs(arguments.at.y) > 90)) {
        throw InputError(
            fmt::format("--at: {},{} is not a point of this scene in {:.60}. Give x or longitude first, or name the "
                        "point's system with --at-crs.",
                        arguments.at.x, arguments.at.y, from.name()));
    }
    if (!scene.flood->covers(point)) {
        scene.reporter->warn(fmt::format(
            "--at: {},{} is outside the model's mesh. It is read as x or longitude first, in {:.60}.", arguments.at.x,
            arguments.at.y, from.known() ? from.name() : "the flood file's own coordinates"));
    }
    return point;
}

std::array<std::optional<double>, 5> figuresOf(const Probe& probe) {
    if (!probe.velocity) return {probe.level, probe.ground, probe.depth};
    return {probe.level, probe.ground, probe.depth, probe.velocity->x, probe.velocity->y};
}

Json probeJson(const FloodInfo& run, double time, const Probe& probe) {
    constexpr std::array names{"level", "ground", "depth", "u", "v"};
    const auto figures = figuresOf(probe);
    Json json{{"time", timeJson(run, time)}, {"wet", probe.wet}};
    // Values are held as floats, whose digits beyond a micrometre are noise.
    for (std::size_t i = 0; i < names.size(); ++i)
        json[names[i]] = figures[i] ? Json(std::round(*figures[i] * 1e6) / 1e6 + 0.0) : Json();
    return json;
}

void printTable(const FloodInfo& run, const std::vector<double>& times, const std::vector<Probe>& probes) {
    fmt::print("{:<25}{:<4}{:>10}{:>10}{:>10}{:>10}{:>10}\n", "time", "", "level m", "ground m", "depth m", "u m/s",
               "v m/s");
    for (std::size_t i = 0; i < probes.size(); ++i) {
        fmt::print("{:<25}{:<4}", describeFloodTime(run, times[i]), probes[i].wet ? "wet" : "dry");
        for (const auto& figure : figuresOf(probes[i]))
            fmt::print("{:>10}", figure ? fmt::format("{:.3f}", *figure) : "-");
        fmt::print("\n");
    }
}

std::vector<Probe> historyWithProgress(const Scene& scene, glm::dvec2 point) {
    const ProgressLine progress(*scene.reporter);
    return probeHistory(scene, point, [&](double done) {
        scene.reporter->progress("Reading every step", done);
        return true;
    });
}

int run(const Arguments& arguments) {
    const auto scene = openOnConsole(arguments.request);
    const FloodInfo& info = scene->flood->info();
    const std::optional<double> time = arguments.moment.within(info);
    const glm::dvec2 point = pointInScene(arguments, *scene);
    const std::vector<double> times = time ? std::vector{*time} : info.times;
    const std::vector<Probe> probes =
        time ? std::vector{probe(*scene, point, *time)} : historyWithProgress(*scene, point);
    const auto* air = dynamic_cast<const PlacedAir*>(scene->air.get());
    if (air == nullptr && arguments.heightM)
        throw InputError("--height: the scene has no volume. Give one with --volume.");
    const double height = arguments.heightM.value_or(2);
    const auto airAt = [&](double when) { return air->valueAt(0, point, height, when); };
    if (!arguments.json) {
        if (air == nullptr || !info.isAbsent()) printTable(info, times, probes);
        if (air == nullptr) return 0;
        fmt::print("{:<25}{} in {}, {:g} m above the ground\n", "time", air->species()[0].name, air->species()[0].unit,
                   height);
        for (const double when : times) {
            const std::optional<double> value = airAt(when);
            fmt::print("{:<25}{}\n", describeFloodTime(info, when), value ? fmt::format("{:.6g}", *value) : "-");
        }
        return 0;
    }
    Json rows = Json::array();
    for (std::size_t i = 0; i < probes.size(); ++i) {
        rows.push_back(probeJson(info, times[i], probes[i]));
        if (air == nullptr) continue;
        const std::optional<double> value = airAt(times[i]);
        rows.back().update({{"species", air->species()[0].name},
                            {"unit", air->species()[0].unit},
                            {"height", height},
                            {"value", value ? Json(*value) : Json()}});
    }
    printJson(time ? rows[0] : rows);
    return 0;
}

}  // namespace

Command probeCommand() {
    const auto arguments = std::make_shared<Arguments>();
    Command command{
        "probe",
        "Print the water's level, depth and velocity at a point, at one time or at every step",
        {"my-run --at -74.013,40.703 --step 27", "my-run --at -74.013,40.703 --time 2012-10-30T01:30:00Z --json",
         "scene.json --at 583400,4506300 --at-crs EPSG:32618"}};
    command.options.push_back({.names = "--at",
                               .valueName = "X,Y",
                               .help = "The point, in the flood file's own coordinates",
                               .take =
                                   [arguments](const std::string& text) {
                                       const std::vector<double> numbers = numbersValue(text, "X,Y");
                                       arguments->at = {numbers[0], numbers[1]};
                                   },
                               .required = true});
    command.options.push_back({"--at-crs", "CRS", "The point's system, if it is another",
                               [arguments](const std::string& text) { arguments->atCrs = Crs::parse(text); }});
    command.options.push_back(
        {"--height", "M", "Above the ground, for a concentration in the air; by default 2",
         [arguments](const std::string& text) { arguments->heightM = numberValue(text, 0, 5e5); }});
    addTimeOptions(command, arguments->moment);
    command.options.push_back(
        switchOption("--json", "Print a JSON object, or with no time an array of them", arguments->json));
    addSceneOptions(command, arguments->request);
    command.run = [arguments] { return run(*arguments); };
    return command;
}

}  // namespace hw
