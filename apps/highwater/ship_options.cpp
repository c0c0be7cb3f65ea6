#include "ship_options.hpp"

#include <fmt/core.h>

#include <algorithm>

#include "core/error.hpp"
#include "core/text.hpp"
#include "formats/river/survey_files.hpp"
#include "input/nmea_feed.hpp"
#include "scene/observations.hpp"
#include "state/aboard.hpp"
#include "values.hpp"

namespace hw {
namespace {

using Text = const std::string&;

/// The first line of a vector file, or else its points or a table's rows in order.
std::vector<glm::dvec2> readRoute(const std::filesystem::path& file, const Scene& scene) {
    const DiskCache none;
    const std::vector<SurveyFile> layers = readSurveyFile(file, {{}, none, *scene.reporter}, {});
    std::vector<glm::dvec2> route;
    for (const SurveyFile& layer : layers) {
        if (!layer.lines.empty()) route.assign(layer.lines[0].vertices.begin(), layer.lines[0].vertices.end());
        for (const SurveyFile::Sounding& point : layer.soundings) route.push_back(point.at);
        const Transform toScene(layer.crs, scene.crs);
        for (glm::dvec2& point : route) point = toScene(point);
        if (!route.empty()) break;
    }
    if (route.size() < 2 || route.size() > Voyage::mostWaypoints)
        throw InputError(file, fmt::format("a route has from 2 to {} points. Give a line, or a table of x and y.",
                                           Voyage::mostWaypoints));
    return route;
}

}  // namespace

Voyage ShipOptions::within(const Scene& scene) const {
    Voyage found = voyage;
    if (!found.vessel.empty() && nmea.empty())
        blamingFlag(found.rides ? "--ride" : "--vessel", [&] { found.vessel = findVessel(scene, voyage.vessel); });
    blamingFlag("--route", [&] {
        if (!routeFile.empty()) found.route = readRoute(routeFile, scene);
        for (glm::dvec2& point : found.route) point = typedPoint(scene, point);
    });
    if (found.proposes && found.route.empty())
        throw InputError("--propose needs the route's two ends. Give them with --route.");
    return found;
}

void addLimitOptions(Command& command, ShipOptions& options) {
    SafeWater& limits = options.voyage.limits;
    command.options.push_back({"--clearance", "M", "The least water under a keel; by default 0.5",
                               [&](Text text) { limits.clearanceM = numberValue(text, 0, 50); }, false, false,
                               "Ships"});
    command.options.push_back({"--cross-current", "M/S", "The most that is safe; by default 0.5",
                               [&](Text text) { limits.mostCrossCurrent = numberValue(text, 0.001, 50); }, false, false,
                               "Ships"});
}

void addRouteOptions(Command& command, ShipOptions& options) {
    const auto add = [&](Option option) {
        option.group = "Ships";
        command.options.push_back(std::move(option));
    };
    SafeWater& limits = options.voyage.limits;
    add({"--route", "X,Y,X,Y,...|FILE",
         "A route to check, in the scene's coordinates or in degrees; or GPX, a line or a table", [&](Text text) {
             const std::vector<std::string_view> numbers = split(text, ',');
             if (!parseNumber(numbers[0])) {
                 options.routeFile = text;
                 return;
             }
             if (numbers.size() % 2 != 0 || numbers.size() < 4 || numbers.size() > 2 * Voyage::mostWaypoints)
                 throw InputError(inQuotes(text) + " is not a route. Give X,Y for each of two points or more.");
             for (std::size_t i = 0; i < numbers.size(); i += 2)
                 options.voyage.route.emplace_back(numberValue(numbers[i]), numberValue(numbers[i + 1]));
         }});
    add(switchOption("--propose", "Look for a safe route between its ends", options.voyage.proposes));
    add({"--draught,--draft", "M", "Of the ship that is asked about",
         [&](Text text) { limits.draughtM = numberValue(text, 0.01, 50); }});
    add({"--beam", "M", "Its width", [&](Text text) { limits.beamM = numberValue(text, 0, 200); }});
    add({"--ship-speed", "M/S", "Over the ground, not in knots; by default 3, which is 5.8 kn",
         [&](Text text) { limits.speed = numberValue(text, 0.05, 50); }});
    addLimitOptions(command, options);
}

void addShipOptions(Command& command, ShipOptions& options) {
    const auto add = [&](Option option) {
        option.group = "Ships";
        command.options.push_back(std::move(option));
    };
    add({"--vessel", "NAME", "Select this vessel, by its name or its MMSI",
         [&](Text text) { options.voyage.vessel = text; }});
    add({"--ride", "NAME", "The same, and look from its bridge", [&](Text text) {
             options.voyage.vessel = text;
             options.voyage.rides = true;
         }});
    add({"--nmea", "tcp://HOST:PORT|udp://PORT", "Show the vessels of a live feed", [&](Text text) {
             NmeaFeed::Address::parse(text);
             options.nmea = text;
         }});
    add({"--nmea-wait", "S", "With no window, how long to listen before drawing; by default 5",
         [&](Text text) { options.listenSeconds = numberValue(text, 0, 3600); }});
    addRouteOptions(command, options);
}

}  // namespace hw
