#include "tablet/viewer/briefs.hpp"

#include "scene/transfer_json.hpp"
#include "state/captions.hpp"

namespace hw {
namespace {

constexpr std::size_t mostPlacesListed = 200;

Json rampJson(DepthRamp ramp) {
    const RampStops all = rampStops(ramp);
    Json stops = Json::array();
    for (const RampStops::Stop& stop : all.stops) stops.push_back({stop.depthM, hexOf(stop.colour)});
    return stops;
}

Json numberOrNull(const std::optional<double>& value) {
    return value ? Json(*value) : Json();
}

Json readingJson(const JsonValue& request, const Workshop::Stage& stage) {
    const Scene& scene = *stage.scene;
    const double time = readTime(request, stage);
    const auto hit = pick(scene, readRay(request), {true, time});
    if (!hit) return {};
    Json reading = {{"at", jsonOf(hit->position)}, {"time", time}};
    if (hit->kind == Pick::Kind::Building) {
        const Buildings::Description about = scene.buildings->describe(hit->building);
        reading["building"] = (about.name.empty() ? about.address : about.name).substr(0, 200);
        return reading;
    }
    const Probe water = probe(scene, hit->position, time);
    reading.update({{"wet", water.wet},
                    {"modelled", water.wet || (scene.flood && scene.flood->covers(hit->position))},
                    {"depth", numberOrNull(water.depth)},
                    {"level", numberOrNull(water.level)},
                    {"ground", numberOrNull(water.ground)},
                    {"speed", water.velocity ? Json(glm::length(*water.velocity)) : Json()}});
    return reading;
}

}  // namespace

Json Briefs::describe(const Workshop::Stage& stage, const Show& show) const {
    const Scene& scene = *stage.scene;
    const FloodInfo& run = scene.flood->info();
    const auto timeAt = [&](double time) { return clockCaption(run, scene.timeZone, time).brief(); };
    Json places = Json::array(), ramparts = Json::array();
    for (const Place& place : stage.state.places ? *stage.state.places : scene.places) {
        if (places.size() == mostPlacesListed || !scene.bounds.contains(place.position)) continue;
        places.push_back({{"name", place.name},
                          {"radius", place.radiusM},
                          {"at", jsonOf({place.position, scene.terrain->heightAt(place.position).value_or(0)})}});
    }
    for (const Rampart& each : show.whatIf.ramparts)
        ramparts.push_back({each.from.x, each.from.y, each.to.x, each.to.y, each.footM, each.crestM});
    return {{"version", version_},
            {"ground", groundVersion_},
            {"name", scene.name},
            {"datum", scene.datum},
            {"credit", scene.imagery ? scene.imagery->attribution() : ""},
            {"bounds", {scene.bounds.min.x, scene.bounds.min.y, scene.bounds.max.x, scene.bounds.max.y}},
            {"first", run.times.front()},
            {"last", run.times.back()},
            {"start", timeAt(run.times.front())},
            {"end", timeAt(run.times.back())},
            {"hasDepth", knowsDepths(scene)},
            {"hasSpeed", run.hasVelocity},
            {"depthRamp", rampJson(DepthRamp::Continuous)},
            {"classRamp", rampJson(DepthRamp::Nhc)},
            {"places", places},
            {"ramparts", ramparts},
            {"rampartWidth", show.whatIf.rampartWidthM}};
}

Json Briefs::answer(const JsonValue& request, const Workshop::Stage& stage, const Show& show) {
    if (request.find("eye")) return {{"reading", readingJson(request, stage)}};
    const Scene& scene = *stage.scene;
    if (terrain_.lock() != scene.terrain || bounds_.min != scene.bounds.min || bounds_.max != scene.bounds.max)
        ++groundVersion_;
    if (scene_.lock() != stage.scene || places_ != stage.state.places || ramparts_ != show.whatIf.ramparts) ++version_;
    ramparts_ = show.whatIf.ramparts;
    scene_ = stage.scene;
    terrain_ = scene.terrain;
    places_ = stage.state.places;
    bounds_ = scene.bounds;

    const Pose& head = stage.state.head;
    Json sketch = Json::array();
    for (const glm::dvec3& point : show.whatIf.sketch) sketch.push_back(jsonOf(point));
    Json all = {{"presenter",
                 {{"eye", jsonOf(head.position)},
                  {"heading", head.heading},
                  {"pitch", head.pitch},
                  {"time", stage.state.floodTime}}},
                {"unit", unitSymbol(stage.state.unit)},
                {"ready", scene.flood->source().lastReadyTime()},
                {"whatIf", whatIfJson(stage, show)},
                {"sketch", sketch}};
    const auto has = request.find("scene");
    if (!has || has->integer(0, UINT32_MAX) != version_) all["scene"] = describe(stage, show);
    return all;
}

}  // namespace hw
