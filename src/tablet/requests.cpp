#include "tablet/requests.hpp"

#include <algorithm>

#include "scene/places.hpp"
#include "scene/transfer_json.hpp"

namespace hw {
namespace {

std::uint32_t wholeNumber(const JsonValue& object, const char* key) {
    const auto value = object.find(key);
    return value ? static_cast<std::uint32_t>(value->integer(0, UINT32_MAX)) : 0;
}

TabletSight readSight(const JsonValue& value) {
    const std::vector<double> at = value.require("position", "[0, 1.5, 1]").numbers("[x, y, z]");
    const JsonValue axes = value.require("axes", "[1, 0, 0, 0, 1, 0, 0, 0, 1]");
    const std::vector<double> turn = axes.numbers("[xx, xy, xz, yx, yy, yz, zx, zy, zz]");
    const JsonValue slopes = value.require("slopes", "[0.6, 0.4]");
    const std::vector<double> half = slopes.numbers("[across, up]");
    TabletSight sight{{{at[0], at[1], at[2]}}, {half[0], half[1]}, value.require("points", "1180").number(100, 8192)};
    for (int i = 0; i < 9; ++i) sight.pose.roomFromCamera[i / 3][i % 3] = turn[i];
    const glm::dmat3 square = glm::transpose(sight.pose.roomFromCamera) * sight.pose.roomFromCamera - glm::dmat3(1);
    if (glm::length(square[0]) + glm::length(square[1]) + glm::length(square[2]) > 0.01) axes.failAsNot("a rotation");
    if (std::ranges::min(half) < 0.02 || std::ranges::max(half) > 5) slopes.failAsNot("two numbers from 0.02 to 5");
    return sight;
}

/// Through the spot of the screens that a tablet points at, if it does.
std::optional<Ray> pointedRay(const JsonValue& root, const Workshop::Stage& stage, const Room& room) {
    const TabletSight sight = readSight(root.require("sight", "{}"));
    const auto touched = root.find("spot");
    const std::vector<double> spot = touched ? touched->numbers("[right, up]") : std::vector<double>(2);
    const auto onScreen = spotOnScreens(*room.layout, sight.rayThrough({spot[0], spot[1]}));
    return onScreen ? std::optional(sceneRayThrough(room, stage.state.head, *onScreen)) : std::nullopt;
}

std::string use(const JsonValue& root, Workshop& workshop, Workshop::Person person, const Room& room) {
    const JsonValue name = root.require("tool", R"("dip_stick")");
    const Tool* tool = findTool(name.text());
    if (tool == nullptr) name.failAsNot("one of the tools");
    const Workshop::Stage stage = workshop.stage();
    const auto ray = pointedRay(root, stage, room);
    if (!ray) return "Point at a screen.";
    holdSteps(*stage.scene, stage.state.floodTime);
    return workshop.use(person, *tool, *ray);
}

ActOutcome askWhatIf(const JsonValue& root, Workshop::Stage stage, Workshop::Person person, const Room& room) {
    const auto step = static_cast<WhatIfAsk::Step>(
        root.require("step", R"("point")").choice({"point", "finish", "undo", "redo", "show", "hide"}));
    if (step != WhatIfAsk::Step::Point) return {.ask = WhatIfAsk{step}};
    const auto kind =
        static_cast<ChangeKind>(root.require("kind", R"("barrier")").choice({"barrier", "breach", "pour", "area"}));
    const auto ray = root.find("eye") ? readRay(root) : pointedRay(root, stage, room);
    if (!ray) return {"Point at a screen."};
    stage.state.floodTime = readTime(root, stage);
    holdSteps(*stage.scene, stage.state.floodTime);
    std::optional<WhatIfAsk> ask = askAlong(stage, *ray, kind);
    if (!ask) return {"Point at the ground or the water."};
    ask->person = person;
    return {.ask = ask};
}

std::optional<OverlayChoice> readChoice(const JsonValue& root) {
    const auto field = root.find("field");
    if (!field) return std::nullopt;
    OverlayChoice choice{field->text()};
    if (const auto on = root.find("on")) choice.on = static_cast<Surface>(on->choice(surfaceNames()));
    if (const auto range = root.find("range")) choice.transfer.range = readRange(*range);
    if (const auto stops = root.find("stops")) choice.transfer.stops = readColourStops(*stops);
    if (const auto plane = root.find("plane")) choice.planeZ = plane->number(-1e6, 1e6);
    return choice;
}

}  // namespace

JsonValue parseRequest(std::string body) {
    JsonValue root = JsonValue::parse(std::move(body), "the request");
    if (!root.isObject()) root.failAsNot("an object");
    return root;
}

Ray readRay(const JsonValue& request) {
    const std::vector<double> eye = request.require("eye", "[0, 0, 100]").numbers("[x, y, z]");
    const JsonValue toward = request.require("toward", "[0, 1, -1]");
    const std::vector<double> parts = toward.numbers("[x, y, z]");
    const glm::dvec3 way(parts[0], parts[1], parts[2]);
    if (glm::length(way) < 1e-6) toward.failAsNot("a direction");
    return {{eye[0], eye[1], eye[2]}, glm::normalize(way)};
}

double readTime(const JsonValue& request, const Workshop::Stage& stage) {
    const auto time = request.find("time");
    const FloodSource& run = stage.scene->flood->source();
    return std::clamp(time ? time->number(-1e12, 1e12) : stage.state.floodTime, run.info().times.front(),
                      run.lastReadyTime());
}

std::optional<WhatIfAsk> askAlong(const Workshop::Stage& stage, const Ray& ray, ChangeKind kind) {
    constexpr double sameSpotRadians = 0.012;
    const double time = stage.state.floodTime;
    const auto water =
        stage.state.layers.water && stepsAreHeld(*stage.scene, time) ? std::optional(time) : std::nullopt;
    const auto hit = pick(*stage.scene, ray, {false, water});
    if (!hit) return std::nullopt;
    return WhatIfAsk{
        .kind = kind, .position = hit->position, .reachM = sameSpotRadians * hit->distance, .floodTime = time};
}

std::vector<std::string> audienceNames() {
    return {"own", "tablets", "walls"};
}

std::string readDeviceName(std::string body) {
    constexpr std::size_t longest = 40;
    const JsonValue root = parseRequest(std::move(body));
    const auto given = root.find("name");
    std::string name = tidyName(given ? given->text() : "");
    std::size_t end = std::min(name.size(), longest);
    while (end < name.size() && (name[end] & 0xC0) == 0x80) --end;
    return name.empty() ? "Tablet" : name.substr(0, end);
}

FrameRequest FrameRequest::read(std::string body) {
    const JsonValue root = parseRequest(std::move(body));
    FrameRequest request{.setup = wholeNumber(root, "setup"),
                         .status = wholeNumber(root, "status"),
                         .picture = wholeNumber(root, "picture")};
    if (const auto sight = root.find("sight")) request.sight = readSight(*sight);
    if (const auto camera = root.find("camera")) request.camera = camera->flag();
    if (const auto tags = root.find("tags"))
        request.tags = static_cast<Tags>(tags->choice({"none", "in_sight", "all"}));
    if (const auto unit = root.find("unit")) request.unit = static_cast<LengthUnit>(unit->choice({"m", "ft"}));
    return request;
}

ActOutcome carryOutAct(std::string body, Workshop& workshop, Workshop::Person person, const Room& room) {
    const JsonValue root = parseRequest(std::move(body));
    const std::vector<std::string> acts{"use",           "step", "remove", "share", "radius", "overlay",
                                        "share_overlay", "time", "play",   "place", "what_if"};
    const std::string& act = acts[root.require("do", R"("use")").choice(acts)];
    const auto id = [&] { return static_cast<std::uint32_t>(root.require("id", "1").integer(0, UINT32_MAX)); };
    const auto audience = [&] {
        return static_cast<Audience>(root.require("with", R"("walls")").choice(audienceNames()));
    };
    const Workshop::Stage stage = workshop.stage();
    if (!stage.scene || !room.layout) return {"The scene is still being opened."};

    if (act == "use") return {use(root, workshop, person, room)};
    if (act == "what_if") return askWhatIf(root, stage, person, room);
    if (act == "step") return {workshop.step(person, static_cast<int>(root.require("by", "1").integer(-32, 32)))};
    if (act == "remove") workshop.remove(person, id());
    if (act == "share") workshop.share(person, id(), audience());
    if (act == "radius") workshop.setRadius(person, id(), root.require("metres", "30").number(0, 1e6));
    if (act == "overlay") workshop.chooseOverlay(person, readChoice(root));
    if (act == "share_overlay") workshop.shareOverlay(person, audience());
    if (act == "play") return {"", command::Act{Action::PlayPause}};
    if (act == "place")
        return {"", command::GoToPlace{static_cast<std::size_t>(root.require("index", "0").integer(0, mostPlaces))}};
    if (act != "time") return {};
    const std::vector<double>& times = stage.scene->flood->info().times;
    return {"", command::SetTime{std::lerp(times.front(), times.back(), root.require("share", "0.5").number(0, 1))}};
}

}  // namespace hw
