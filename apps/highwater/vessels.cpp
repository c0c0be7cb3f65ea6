#include <fmt/core.h>

#include <glm/trigonometric.hpp>

#include "core/error.hpp"
#include "core/text.hpp"
#include "pilotage/waters.hpp"
#include "scene/flood_time.hpp"
#include "scene_options.hpp"
#include "ship_options.hpp"
#include "state/captions.hpp"
#include "time_json.hpp"
#include "time_options.hpp"

namespace hw {
namespace {

struct Arguments {
    SceneRequest request{.floodAndTerrainOnly = true};
    TimeOptions moment;
    ShipOptions ships;
    bool json = false;
};

Json known(double value) {
    return std::isnan(value) ? Json() : Json(std::round(value * 1e4) / 1e4 + 0.0);
}

Json hullJson(const Vessel& vessel) {
    const auto size = [](float metres) { return known(metres > 0 ? metres : NAN); };
    return {{"id", vessel.id},
            {"name", vessel.name.empty() ? Json() : Json(vessel.name)},
            {"length", size(vessel.hull.length)},
            {"beam", size(vessel.hull.beam)},
            {"draught", size(vessel.hull.draught)}};
}

Json vesselsThen(Waters& waters, double time, const SafeWater& limits) {
    const Scene& scene = waters.scene();
    const Transform toLonLat(scene.crs, Crs::lonLat());
    Json all = Json::array();
    for (const Underway& each : vesselsAt(scene.fleet.get(), nullptr, time)) {
        const glm::dvec2 at = each.fix.position;
        const HullWater water(scene, waters.at(time), each);
        const Peril peril = waters.perilOf(water, at, time, limitsFor(*each.vessel, limits));
        const float draught = each.vessel->hull.draught;
        all.push_back(hullJson(*each.vessel));
        all.back().update(
            {{"x", at.x},
             {"y", at.y},
             {"lon", toLonLat(at).x},
             {"lat", toLonLat(at).y},
             {"heading", known(glm::mod(glm::degrees(each.fix.heading - trueNorth(toLonLat, at)), 360.0))},
             {"speed", known(each.fix.speed)},
             {"current", known(water.current ? glm::length(*water.current) : NAN)},
             {"cross_current", known(water.current ? water.crossCurrent : NAN)},
             {"depth", known(water.isModelled ? water.depthM : NAN)},
             {"under_keel", known(water.isModelled && draught > 0 ? water.depthM - draught : NAN)},
             {"warning", peril > Peril::Unknown ? Json(keyOf(peril)) : Json()}});
    }
    return all;
}

/// With each spell of a warning. All are looked at together, so that each step is read once.
Json wholeTracks(Waters& waters, const SafeWater& limits) {
    const Scene& scene = waters.scene();
    const FloodInfo& run = scene.flood->info();
    const std::vector<Vessel>& vessels = scene.fleet->vessels;
    Json all = Json::array();
    glm::dvec2 span(INFINITY, -INFINITY);
    for (const Vessel& vessel : vessels) {
        all.push_back(hullJson(vessel));
        all.back().update({{"fixes", vessel.fixes.size()},
                           {"first_time", timeJson(run, vessel.fixes.front().time)},
                           {"last_time", timeJson(run, vessel.fixes.back().time)},
                           {"warnings", Json::array()}});
        span = {std::min(span.x, vessel.fixes.front().time), std::max(span.y, vessel.fixes.back().time)};
    }
    span = glm::clamp(span, run.times.front(), run.times.back());
    const double interval = std::max(10.0, std::ceil((span.y - span.x) / 5000));
    std::vector<Peril> last(vessels.size());
    for (int look = 0; span.x + look * interval <= span.y && !run.isAbsent(); ++look) {
        const double time = span.x + look * interval;
        std::vector<Peril> now(vessels.size());
        for (const Underway& each : vesselsAt(scene.fleet.get(), nullptr, time)) {
            const auto index = static_cast<std::size_t>(each.vessel - vessels.data());
            now[index] = waters.perilOf(HullWater(scene, waters.at(time), each), each.fix.position, time,
                                        limitsFor(*each.vessel, limits));
            if (now[index] <= Peril::Unknown) continue;
            Json& spells = all[index]["warnings"];
            if (now[index] != last[index])
                spells.push_back({{"kind", keyOf(now[index])}, {"from", timeJson(run, time)}});
            spells.back()["to"] = timeJson(run, time);
        }
        last = now;
    }
    return all;
}

void printVessels(const Json& vessels, bool atOneTime) {
    const auto cell = [](const Json& value) {
        return value.is_null()     ? "-"
               : value.is_string() ? value.get<std::string>()
                                   : fmt::format("{:.4g}", value.get<double>());
    };
    const std::vector<const char*> keys =
        atOneTime ? std::vector{"speed", "current", "cross_current", "under_keel", "warning"}
                  : std::vector{"length", "draught", "first_time", "last_time"};
    fmt::print("{:<12}{:<22}", "id", "name");
    for (const std::string_view key : keys) fmt::print("{:>{}}", key, key.ends_with("time") ? 22 : 15);
    for (const Json& vessel : vessels) {
        fmt::print("\n{:<11} {:<22.21}", cell(vessel["id"]), cell(vessel["name"]));
        for (const std::string_view key : keys)
            fmt::print("{:>{}}", cell(vessel[std::string(key)]), key.ends_with("time") ? 22 : 15);
        for (const Json& spell : vessel.value("warnings", Json::array()))
            fmt::print("\n    {} from {} to {}", cell(spell["kind"]), cell(spell["from"]), cell(spell["to"]));
    }
    fmt::print("\nLengths are in metres, and speeds in m/s. {}.\n", notForNavigation);
}

int run(const Arguments& arguments) {
    const auto scene = openOnConsole(arguments.request);
    if (!scene->fleet) throw InputError("The scene has no tracks. Give them with --vessels.");
    Waters waters(scene);
    const std::optional<double> time = arguments.moment.within(scene->flood->info());
    const SafeWater& limits = arguments.ships.voyage.limits;
    Json all{{"notice", notForNavigation},
             {"vessels", time ? vesselsThen(waters, *time, limits) : wholeTracks(waters, limits)}};
    for (const Vortex& vortex : time ? waters.vorticesAt(*time) : std::vector<Vortex>())
        all["vortices"].push_back(
            {{"x", vortex.centre.x}, {"y", vortex.centre.y}, {"radius", vortex.radiusM}, {"speed", vortex.speed}});
    if (time && !all.contains("vortices")) all["vortices"] = Json::array();
    if (arguments.json) printJson(all);
    if (!arguments.json) printVessels(all["vessels"], time.has_value());
    return 0;
}

}  // namespace

Command vesselsCommand() {
    const auto arguments = std::make_shared<Arguments>();
    Command command{"vessels",
                    "List the vessels and their warnings, over the run or at one time. Not for navigation",
                    {"my-run --vessels ais.csv", "my-scene --time 2012-10-30T01:30:00Z --json"}};
    addTimeOptions(command, arguments->moment);
    command.options.push_back(switchOption("--json", "Print one JSON object", arguments->json));
    addLimitOptions(command, arguments->ships);
    addSceneOptions(command, arguments->request);
    command.run = [arguments] { return run(*arguments); };
    return command;
}

}  // namespace hw
