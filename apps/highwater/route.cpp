#include <fmt/core.h>

#include "core/error.hpp"
#include "core/text.hpp"
#include "geo/table_writer.hpp"
#include "pilotage/passage.hpp"
#include "scene/flood_time.hpp"
#include "scene_options.hpp"
#include "ship_options.hpp"
#include "time_json.hpp"
#include "time_options.hpp"

namespace hw {
namespace {

struct Arguments {
    SceneRequest request;
    TimeOptions departure;
    ShipOptions ships;
    std::filesystem::path output;
    bool json = false;
};

Json warningsJson(const Passage& passage, const FloodInfo& run) {
    Json all = Json::array();
    for (const Passage::Stretch& stretch : passage.warnings) {
        const Passage::Point &first = passage.points[stretch.first], &last = passage.points[stretch.last];
        double depth = INFINITY, cross = 0;
        for (std::size_t i = stretch.first; i <= stretch.last; ++i) {
            depth = std::min(depth, passage.points[i].depthM);
            cross = std::max(cross, std::abs(passage.points[i].crossCurrent));
        }
        const bool isKnown = stretch.peril != Peril::Unknown;
        all.push_back({{"kind", keyOf(stretch.peril)},
                       {"from", {first.position.x, first.position.y}},
                       {"to", {last.position.x, last.position.y}},
                       {"time", timeJson(run, std::round(first.time))},
                       {"least_depth", isKnown ? Json(depth) : Json()},
                       {"most_cross_current", isKnown ? Json(cross) : Json()}});
    }
    return all;
}

void writeRoute(const std::filesystem::path& file, const std::vector<glm::dvec2>& route, const Scene& scene) {
    using Kind = OutputTable::Kind;
    writeTable(file, {"route",
                      scene.crs,
                      {{"x", Kind::Real}, {"y", Kind::Real}, {"notice", Kind::Text}},
                      route.size(),
                      [&](std::size_t i) {
                          return OutputTable::Row{{route[i].x, route[i].y, notForNavigation}, route[i]};
                      }});
}

int run(const Arguments& arguments) {
    const auto scene = openOnConsole(arguments.request);
    const FloodInfo& info = scene->flood->info();
    const Voyage voyage = arguments.ships.within(*scene);
    if (voyage.route.empty() || voyage.limits.draughtM == 0)
        throw InputError("Give a --route, and the ship's --draught.");
    requireDepths(*scene);
    if (!arguments.output.empty()) refuseToReplaceInput(*scene, arguments.output);
    if (!info.hasVelocity) scene->reporter->warn("The run has no velocities, so the route is checked for depth alone.");
    const double departure = arguments.departure.within(info).value_or(info.times.front());
    Waters waters(scene);
    std::vector<glm::dvec2> route;
    if (voyage.proposes)
        route = proposeRoute(waters, voyage.route.front(), voyage.route.back(), departure, voyage.limits);
    const bool proposed = !route.empty();
    if (!proposed) route = voyage.route;
    const Passage passage(waters, route, departure, voyage.limits);
    if (!arguments.output.empty() && proposed == voyage.proposes) writeRoute(arguments.output, route, *scene);

    if (arguments.json) {
        Json all{{"notice", notForNavigation},
                 {"safe", passage.warnings.empty()},
                 {"proposed", proposed},
                 {"length", passage.lengthM},
                 {"departure", timeJson(info, departure)},
                 {"arrival", timeJson(info, std::round(passage.points.back().time))},
                 {"points", Json::array()},
                 {"warnings", warningsJson(passage, info)}};
        for (const glm::dvec2& point : route) all["points"].push_back({point.x, point.y});
        printJson(all);
        return 0;
    }
    if (voyage.proposes && !proposed) fmt::print("No safe route was found from that time. As it was given:\n");
    fmt::print("{:.0f} m, from {} to {}: {}\n", passage.lengthM, describeFloodTime(info, departure),
               describeFloodTime(info, std::round(passage.points.back().time)),
               passage.warnings.empty() ? "no warning" : "not safe");
    for (const glm::dvec2& point : proposed ? route : std::vector<glm::dvec2>())
        fmt::print("  {:.1f},{:.1f}\n", point.x, point.y);
    for (const Passage::Stretch& stretch : passage.warnings) {
        const Passage::Point &first = passage.points[stretch.first], &last = passage.points[stretch.last];
        fmt::print("  {} from {:.0f} to {:.0f} m, at {}\n", titleOf(stretch.peril),
                   (first.time - departure) * voyage.limits.speed, (last.time - departure) * voyage.limits.speed,
                   describeFloodTime(info, std::round(first.time)));
    }
    fmt::print("{}: this is a model's water, and no chart.\n", notForNavigation);
    return 0;
}

}  // namespace

Command routeCommand() {
    const auto arguments = std::make_shared<Arguments>();
    Command command{"route",
                    "Check a route against the water over time, or propose one. Not for navigation",
                    {"my-run --route plan.gpx --draught 4 --step 12",
                     "my-run --route -74.03,40.68,-73.98,40.705 --draught 4 --propose -o route.csv"}};
    addTimeOptions(command, arguments->departure);
    command.options.push_back({"-o,--output", "F.csv|F.gpkg", "Its points, in the scene's coordinates",
                               [arguments](const std::string& file) { arguments->output = file; }});
    command.options.push_back(switchOption("--json", "Print one JSON object", arguments->json));
    addRouteOptions(command, arguments->ships);
    addSceneOptions(command, arguments->request);
    command.run = [arguments] { return run(*arguments); };
    return command;
}

}  // namespace hw
