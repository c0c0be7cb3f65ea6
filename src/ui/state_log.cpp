#include "ui/state_log.hpp"

#include <glm/trigonometric.hpp>
#include <nlohmann/json.hpp>

#include "core/error.hpp"
#include "state/layer_names.hpp"
#include "ui/toolbox.hpp"
#include "ui/walls.hpp"

namespace hw {
namespace {

using Json = nlohmann::ordered_json;

template <class T>
Json orNull(const std::optional<T>& value) {
    return value ? Json(*value) : Json();
}

Json toJson(glm::dvec3 point) {
    return {point.x, point.y, point.z};
}

template <class Enum>
const char* nameOf(Enum value, std::initializer_list<const char*> names) {
    return std::data(names)[static_cast<std::size_t>(value)];
}

void addState(Json& line, const Session& session) {
    const Controller& controller = session.controller();
    const FrameState& state = controller.state();
    line["scene"] = session.scene().name;
    line["complete"] = session.complete();
    line["camera"] = nameOf(controller.camera().mode(), {"orbit", "fly", "walk", "map"});
    line["moving"] = session.moving();
    line["missing_tiles"] = session.report().missingTiles;
    line["eye"] = toJson(state.head.position);
    line["heading"] = glm::degrees(state.head.heading);
    line["pitch"] = glm::degrees(state.head.pitch);
    line["time"] = state.floodTime;
    line["playing"] = controller.playback().playing();
    line["rate"] = controller.playback().rate();
    line["wave_clock"] = state.waveClock;
    line["quality"] = nameOf(state.quality, {"low", "medium", "high"});
    line["units"] = nameOf(state.unit, {"m", "ft"});
    line["ramp"] = nameOf(state.ramp, {"continuous", "nhc"});
    for (const NamedLayer& layer : namedLayers) line["layers"][layer.name] = state.layers.*layer.member;
    line["section"] = state.section.size();
    line["swipe"] = state.settings.swipeAngle;
    line["figures"] = Json::array();
    for (const DroppedFigure& figure : state.figures) {
        line["figures"].push_back(
            {{"kind", nameOf(figure.figure, {"person", "car", "bus"})}, {"at", toJson(figure.position)}});
    }
    line["building"] =
        state.selectedBuilding ? Json(session.scene().buildings->describe(*state.selectedBuilding).id) : Json();
}

void addGuidance(Json& line, const Session& session) {
    const Guide& guide = session.guide();
    const Programme& programme = guide.agenda().programme();
    line["planning"] = guide.agenda().activity().has_value();
    line["guide"] = nameOf(guide.phase(), {"free", "waiting", "flying", "arrived", "touring", "cutting"});
    line["paused"] = guide.paused();
    line["place"] = orNull(guide.place());
    line["stop"] = orNull(guide.stop());
    line["caption"] = session.controller().state().caption;
    line["fade"] = session.controller().state().fade;
    line["fades"] = programme.fades(guide.stop().has_value());
    line["places"] = programme.places()->size();
    line["suggested"] = programme.suggested();
    const Tour* tour = guide.agenda().knownTour();
    line["stops"] = tour != nullptr ? Json(tour->stops.size()) : Json();
}

void addFindings(Json& line, const Analyst& analyst) {
    line["peak_step"] = analyst.summary().complete() ? orNull(analyst.summary().peakStep()) : Json();
    line["pointer"] = nullptr;
    if (const auto& reading = analyst.reading()) {
        const Probe& water = reading->water;
        line["pointer"] = {{"at", toJson(reading->pick.position)},
                           {"on", nameOf(reading->pick.kind, {"terrain", "water", "building"})},
                           {"depth", orNull(water.depth)},
                           {"level", orNull(water.level)},
                           {"speed", water.velocity ? Json(glm::length(*water.velocity)) : Json()}};
    }
    line["history"] = nullptr;
    if (const auto& history = analyst.history()) {
        for (const Probe& step : history->steps) line["history"].push_back(orNull(step.depth));
    }
}

void addTools(Json& line, const FrameState& state, const Toolbox& toolbox) {
    line["tool"] = toolbox.tool() != nullptr ? Json(toolbox.tool()->info().name) : Json();
    line["overlay"] = state.markup && state.markup->paint ? Json(state.markup->paint->title) : Json();
    line["surveying"] = toolbox.survey().pending;
    line["map"] = state.markup && state.markup->findings.surface ? Json(state.markup->findings.surface->title) : Json();
    const WhatIfNews& news = toolbox.whatIf().news();
    const TrialRunner::Status& trial = toolbox.whatIf().status();
    line["what_if"] = {{"name", news.name},
                       {"shown", news.shown},
                       {"preparing", news.preparing},
                       {"done", news.fractionDone},
                       {"label", trial.scene ? trial.scene->flood->info().label : ""},
                       {"cell", trial.scene ? Json(trial.grid.spacing) : Json()},
                       {"sketch", news.sketch.size()},
                       {"saved", trial.tally.saved},
                       {"newly_flooded", trial.tally.newlyFlooded}};
    const Shipping& shipping = toolbox.ships().shipping();
    line["ships"] = {{"selected", state.voyage.vessel},
                     {"riding", state.voyage.rides},
                     {"live", shipping.live ? shipping.live->vessels.size() : 0},
                     {"route", shipping.notes ? shipping.notes->verdict : ""},
                     {"warnings", Json::array()}};
    for (const SeaNotes::Warning& warning :
         shipping.notes ? shipping.notes->warnings : std::vector<SeaNotes::Warning>())
        line["ships"]["warnings"].push_back(warning.text);
    line["air"] = nullptr;
    if (const auto& look = state.air) {
        line["air"] = {{"species", look->species},
                       {"logarithmic", look->isLogarithmic},
                       {"range", {look->range.x, look->range.y}},
                       {"stops", look->stops.size()},
                       {"slice", look->slice ? Json(look->slice->at) : Json()}};
    }
    line["code"] = toolbox.showsCode();
    line["tags"] = state.room.tags.count();
    line["marks"] = line["tablets"] = Json::array();
    for (const Mark& mark : state.markup ? state.markup->marks : std::vector<Mark>())
        line["marks"].push_back({{"tool", mark.tool}, {"at", toJson(mark.position)}});
    for (const DeviceStatus& device : toolbox.devices()) {
        line["tablets"].push_back(
            {{"name", device.owner.name},
             {"phase", nameOf(device.phase, {"away", "touching", "searching", "tracking", "exploring"})}});
    }
}

Json describe(const Walls& walls) {
    const RoomState& room = walls.room();
    Json all = {{"frames", walls.frames()},
                {"frame_ms", walls.frameMs()},
                {"time", walls.floodTime()},
                {"head", room.head ? toJson(*room.head) : Json()},
                {"wand", nullptr},
                {"test_pattern", room.testPattern},
                {"bytes_sent", walls.bytesSent()},
                {"nodes", Json::object()}};
    if (room.wand) all["wand"] = {{"at", toJson(room.wand->position)}, {"direction", toJson(room.wand->direction)}};
    for (const NodeStatus& node : walls.nodes()) {
        all["nodes"][node.name] = {{"phase", nameOf(node.phase, {"absent", "loading", "locked", "lagging", "lost"})},
                                   {"frame", node.reportedFrame},
                                   {"draw_ms", node.report.drawMs},
                                   {"missing_tiles", node.report.missingTiles},
                                   {"in_time", node.report.showsFloodTime},
                                   {"activity", node.report.activity},
                                   {"error", node.lastError}};
    }
    return all;
}

}  // namespace

StateLog::StateLog(const std::filesystem::path& file) : out_(file, std::ios::app) {
    if (!out_)
        throw InputError(file, "it cannot be written. Give --state-log a file in a folder that you can write to.");
}

void StateLog::write(const WindowStatus& window, const Session* session, const Walls* walls, const Toolbox& toolbox) {
    Json line = {{"frame", frame_++},
                 {"size", {window.size.x, window.size.y}},
                 {"scale", window.pixelsPerPoint},
                 {"minimised", window.minimised},
                 {"fullscreen", window.fullscreen},
                 {"loading", window.loading.has_value()},
                 {"asking", window.asking},
                 {"help", window.help},
                 {"typing", window.typing},
                 {"notices", Json::array()},
                 {"controls", Json::object()},
                 {"scene", nullptr}};
    for (const Notice& notice : window.notices) line["notices"].push_back(notice.text);
    for (const auto& [name, box] : window.controls) {
        const glm::ivec4 pixels = glm::dvec4(box.min, box.size()) * window.pixelsPerPoint;
        line["controls"][name] = {pixels.x, pixels.y, pixels.z, pixels.w};
    }
    if (session != nullptr) {
        addState(line, *session);
        addGuidance(line, *session);
        addFindings(line, session->analyst());
        addTools(line, session->controller().state(), toolbox);
    }
    if (walls != nullptr) line["walls"] = describe(*walls);
    out_ << line.dump(-1, ' ', false, Json::error_handler_t::replace) << '\n' << std::flush;
}

}  // namespace hw
