#include "view_options.hpp"

#include <fmt/core.h>

#include <algorithm>
#include <glm/trigonometric.hpp>

#include "core/error.hpp"
#include "core/files.hpp"
#include "core/text.hpp"
#include "values.hpp"

namespace hw {
namespace {

using Text = const std::string&;

glm::dvec3 pointValue(Text text) {
    const std::vector<double> numbers = numbersValue(text, "X,Y,Z");
    return {numbers[0], numbers[1], numbers[2]};
}

glm::ivec2 sizeValue(Text text) {
    constexpr int longestSide = 16384;
    const std::string lowered = lowercase(text);
    const auto sides = split(lowered, 'x');
    if (sides.size() != 2) throw InputError(fmt::format("{} is not a size. Write it like 1920x1080.", inQuotes(text)));
    return {integerValue(sides[0], 1, longestSide), integerValue(sides[1], 1, longestSide)};
}

void requireOneView(const ViewOptions& options) {
    const bool byHand = options.eye || options.look;
    const char* const tour = options.tourFile.empty() ? "--tour" : "--tour-file";
    const bool byPlace = !options.place.empty();
    if (options.tour ? !byHand && !byPlace : !byHand || !byPlace) return;
    throw InputError(fmt::format("{} and {} both say where to look from. Keep one.", options.tour ? tour : "--place",
                                 !byHand       ? "--place"
                                 : options.eye ? "--eye"
                                               : "--look"));
}

}  // namespace

MemoryBudget ViewOptions::budget() const {
    MemoryBudget limits;
    if (mainMemoryBytes) limits.mainBytes = *mainMemoryBytes / 4 * 3;
    limits.gpuBytes = gpuMemoryBytes.value_or(limits.gpuBytes);
    return limits;
}

SceneRequest ViewOptions::appliedTo(SceneRequest request) const {
    if (mainMemoryBytes) request.rasterMemoryBytes = *mainMemoryBytes / 6;
    return request;
}

FrameState ViewOptions::appliedTo(FrameState state, const Scene& scene) const {
    state.head.position = eye.value_or(state.head.position);
    if (look) {
        if (glm::distance(*look, state.head.position) < 1e-6) {
            throw InputError("--look: this is the same point as the eye, so it gives no direction. Move either one.");
        }
        state.head = Pose::lookingAt(state.head.position, *look);
    }
    const Box2& area = scene.bounds;
    if (eye && area.distanceTo(*eye) > 30 * glm::length(area.size())) {
        scene.reporter->warn(
            fmt::format("--eye is far from the scene, which covers x {:.0f} to {:.0f} and y {:.0f} to {:.0f}. Give it "
                        "in those coordinates.",
                        area.min.x, area.max.x, area.min.y, area.max.y));
    }
    state.floodTime = moment.within(scene.flood->info()).value_or(state.floodTime);
    state.waveClock = clock.value_or(state.waveClock);
    state.quality = quality.value_or(state.quality);
    state.waves = waves.value_or(state.waves);
    state.hud = hud.value_or(state.hud);
    layers.applyTo(state, scene);
    state.ramp = ramp.value_or(state.ramp);
    state.unit = unit.value_or(state.unit);
    return state;
}

void addViewOptions(Command& command, ViewOptions& options) {
    const std::size_t first = command.options.size();
    const auto add = [&](Option option) { command.options.push_back(std::move(option)); };
    add({"--eye", "X,Y,Z", "Where to look from, in the scene's coordinates",
         [&](Text text) { options.eye = pointValue(text); }});
    add({"--look", "X,Y,Z", "The point to look at", [&](Text text) { options.look = pointValue(text); }});
    add({"--place", "NAME", "The planned view of one of the scene's places", [&](Text text) {
             options.place = trimmed(text);
             if (options.place.empty()) throw InputError("it is empty. Name one of the scene's places.");
         }});
    add(switchOption("--tour", "The tour of all the places", options.tour));
    add({"--tour-file", "FILE", "A saved tour", [&](Text text) {
             requireFile(text);
             options.tourFile = text;
             options.tour = true;
         }});
    for (std::size_t i = first; i < command.options.size(); ++i) {
        command.options[i].take = [&options, take = command.options[i].take](Text text) {
            take(text);
            requireOneView(options);
        };
    }
    addTimeOptions(command, options.moment);
    add({"--clock", "S", "Hold the waves at this many seconds",
         [&](Text text) { options.clock = numberValue(text, -1e10, 1e10); }});
    add({"--size", "WxH", "In pixels; by default 1280x720", [&](Text text) { options.size = sizeValue(text); }});
    add({"--fov", "DEG", "The vertical field of view; by default 45",
         [&](Text text) { options.verticalFovRadians = glm::radians(numberValue(text, 0.1, 170)); }});
    add({"--quality", "low|medium|high", "By default it follows the GPU", [&](Text text) {
             options.quality = static_cast<Quality>(choiceValue(text, {"low", "medium", "high"}));
         }});
    add({"--waves", "on|off", "Waves that show the flow's direction",
         [&](Text text) { options.waves = onOffValue(text); }});
    add({"--hud", "on|off", "The legend, clock and labels", [&](Text text) { options.hud = onOffValue(text); }});
    add({"--overlay", "FIELD[:water|buildings|plane]", "Paint a field, or one of the scene's overlays",
         [&](Text text) { options.overlay = trimmed(text); }});
    add({"--what-if", "NAME", "Simulate a what-if that is saved with the scene, and show that",
         [&](Text text) { options.whatIf = text; }});
    add({"--ramp", "continuous|nhc", "The depth layer's colours", [&](Text text) {
             options.ramp = static_cast<DepthRamp>(choiceValue(text, {"continuous", "nhc"}));
         }});
    add({"--units", "m|ft", "What lengths and speeds are shown in; other flags stay in metres", [&](Text text) {
             options.unit = static_cast<LengthUnit>(choiceValue(text, {"m", "ft"}));
         }});
    add({"--main-memory", "MB", "The budget in main memory for tiles, terrain and imagery",
         [&](Text text) { options.mainMemoryBytes = megabytesValue(text); }});
    add({"--gpu-memory", "MB", "The budget for tiles on the GPU",
         [&](Text text) { options.gpuMemoryBytes = megabytesValue(text); }});
    for (std::size_t i = first; i < command.options.size(); ++i) command.options[i].group = "View";
    addLayerOptions(command, options.layers);
}

}  // namespace hw
