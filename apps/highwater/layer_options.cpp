#include "layer_options.hpp"

#include <fmt/core.h>

#include <algorithm>
#include <glm/trigonometric.hpp>

#include "core/error.hpp"
#include "core/text.hpp"
#include "marks/surveyor.hpp"
#include "scene/observations.hpp"
#include "state/layer_names.hpp"
#include "values.hpp"

namespace hw {
namespace {

using Text = const std::string&;

void switchLayers(LayerOptions& options, std::string list, bool on) {
    std::ranges::replace(list, '-', '_');
    for (const std::string_view name : split(list, ',')) {
        const auto member = namedLayers.at(choiceValue(name, layerNames())).member;
        if (std::ranges::find(options.switches, std::pair(member, !on)) != options.switches.end())
            throw InputError(fmt::format("{} is in both --show and --hide. Keep it in one.", name));
        options.switches.emplace_back(member, on);
    }
}

std::vector<glm::dvec2> lineValue(Text text) {
    const std::vector<std::string_view> numbers = split(text, ',');
    if (numbers.size() % 2 != 0 || numbers.size() < 4 || numbers.size() > 2 * mostSectionPoints)
        throw InputError(
            fmt::format("{} is not a line. Give X,Y for each of 2 to {} points.", inQuotes(text), mostSectionPoints));
    std::vector<glm::dvec2> line;
    for (std::size_t i = 0; i < numbers.size(); i += 2)
        line.emplace_back(numberValue(numbers[i]), numberValue(numbers[i + 1]));
    return line;
}

}  // namespace

void LayerOptions::applyTo(FrameState& state, const Scene& scene) const {
    for (const auto& [member, on] : switches) state.layers.*member = on;
    state.settings = settings;
    state.voyage = ships.within(scene);
    air.applyTo(state.air);
    if (!section.empty()) state.section.clear();
    blamingFlag("--section", [&] {
        for (const glm::dvec2& point : section) state.section.push_back(typedPoint(scene, point));
    });
    for (const std::string& reason : layersWithNothingToShow(scene, state.layers)) scene.reporter->warn(reason);
    if (settings.realSun && !(scene.flood->info().epoch && scene.crs.known()))
        scene.reporter->warn("The real sun needs the run's date and its place on Earth. Give --start and --crs.");
}

void addLayerOptions(Command& command, LayerOptions& options) {
    const auto add = [&](Option option) {
        option.group = "Layers";
        command.options.push_back(std::move(option));
    };
    LayerSettings& settings = options.settings;
    const auto scale = [](Text text) { return numberValue(text, LayerSettings::leastScale, LayerSettings::mostScale); };
    add({"--show", "LAYER,...", "Of " + listOf(layerNames(), "and"),
         [&](Text text) { switchLayers(options, text, true); }, true});
    add({"--hide", "LAYER,...", "Layers to leave out", [&](Text text) { switchLayers(options, text, false); }, true});
    add({"--particles", "trails|arrows", "How particles are drawn", [&](Text text) {
             settings.arrows = choiceValue(text, {"trails", "arrows"}) == 1;
         }});
    add({"--flow-spacing", "FACTOR", "Between particles and between streamlines, from 0.6 to 4", [&](Text text) {
             settings.flowSpacing = numberValue(text, LayerSettings::closestFlow, LayerSettings::widestFlow);
         }});
    add({"--top-speed", "M/S", "Where the flow's colours end; by default 2",
         [&settings, scale](Text text) { settings.topSpeed = scale(text); }});
    add({"--contours", "depth|level|speed", "What contours and bands show", [&](Text text) {
             settings.contoured = static_cast<Quantity>(choiceValue(text, {"depth", "level", "speed"}));
         }});
    add({"--contour-interval", "STEP", "In m or m/s; by default one is chosen",
         [&settings, scale](Text text) { settings.contourInterval = scale(text); }});
    add({"--min-depth", "M", "Maps of the run count no more than this as dry",
         [&](Text text) { settings.leastDepthM = numberValue(text, 0, 1000); }});
    add({"--section", "X,Y,X,Y,...", "The line of a cross-section, in the scene's coordinates or in degrees",
         [&](Text text) { options.section = lineValue(text); }});
    add({"--swipe", "DEG", "Where the swipe's edge is, to the right of the gaze",
         [&](Text text) { settings.swipeAngle = glm::radians(numberValue(text, -90, 90)); }});
    add({"--sun", "fixed|real", "An afternoon sun, or that of the run's date and place", [&](Text text) {
             settings.realSun = choiceValue(text, {"fixed", "real"}) == 1;
         }});
    add({"--sky", "clear|overcast", "The weather", [&](Text text) {
             settings.overcast = choiceValue(text, {"clear", "overcast"}) == 1;
         }});
    addShipOptions(command, options.ships);
    addAirOptions(command, options.air);
}

}  // namespace hw
