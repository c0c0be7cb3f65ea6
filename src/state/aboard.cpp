#include "state/aboard.hpp"

#include <fmt/core.h>

#include <algorithm>

#include "core/error.hpp"
#include "core/polyline.hpp"
#include "core/text.hpp"
#include "scene/picking.hpp"
#include "vessels/hulls.hpp"

namespace hw {

std::vector<Underway> vesselsShown(const Scene& scene, const FrameState& state) {
    if (!state.layers.vessels) return {};
    std::vector<Underway> all =
        vesselsAt(scene.fleet.get(), state.markup ? state.markup->shipping.live.get() : nullptr, state.floodTime);
    std::erase_if(all, [&](const Underway& each) { return !scene.bounds.contains(each.fix.position); });
    return all;
}

std::optional<Underway> findShown(const Scene& scene, const FrameState& state, const std::string& id) {
    for (const Underway& each : id.empty() ? std::vector<Underway>() : vesselsShown(scene, state)) {
        if (each.vessel->id == id) return each;
    }
    return std::nullopt;
}

glm::dvec3 waterlineOf(const Scene& scene, const Underway& vessel, double time) {
    const glm::dvec2 at = vessel.fix.position;
    const auto water = stepsAreHeld(scene, time) ? scene.flood->sample(at, time) : std::nullopt;
    if (water && water->level) return {at, *water->level};
    return {at, std::max(0.0, scene.terrain->heightAt(at).value_or(0))};
}

Pose viewFromBridge(const Scene& scene, const Underway& vessel, double time) {
    const glm::dvec3 bridge = bridgeOf(*vessel.vessel);
    return {waterlineOf(scene, vessel, time) + glm::dvec3(vessel.ahead() * bridge.y, bridge.z), vessel.fix.heading,
            -0.1};
}

std::string vesselAlong(const Scene& scene, const FrameState& state, const Ray& ray, double reach) {
    constexpr double slackRadians = 0.008;
    std::string nearest;
    for (const Underway& each : vesselsShown(scene, state)) {
        if (state.voyage.rides && each.vessel->id == state.voyage.vessel) continue;
        const Vessel::Hull hull = each.vessel->drawnHull();
        const glm::dvec3 offset = ray.origin - waterlineOf(scene, each, state.floodTime);
        const auto aboard = [&](glm::dvec3 way) {
            return glm::dvec3(wedge(way, each.ahead()), glm::dot(glm::dvec2(way), each.ahead()), way.z);
        };
        const Box3 box =
            Box3{{-hull.beam / 2, -hull.length / 2, 0}, {hull.beam / 2, hull.length / 2, bridgeOf(*each.vessel).z}}
                .grown(slackRadians * glm::length(offset));
        const glm::dvec3 low = (box.min - aboard(offset)) / aboard(ray.direction),
                         high = (box.max - aboard(offset)) / aboard(ray.direction);
        const glm::dvec3 in = glm::min(low, high), out = glm::max(low, high);
        const double entry = std::max({in.x, in.y, in.z, 0.0});
        if (entry > std::min({out.x, out.y, out.z, reach})) continue;
        reach = entry;
        nearest = each.vessel->id;
    }
    return nearest;
}

std::string findVessel(const Scene& scene, const std::string& typed) {
    if (!scene.fleet) throw InputError("the scene has no tracks. Give them with --vessels.");
    std::vector<std::string> titles;
    for (const Vessel& vessel : scene.fleet->vessels) {
        if (lowercase(vessel.id) == lowercase(typed) || lowercase(vessel.name) == lowercase(typed)) return vessel.id;
        titles.push_back(vessel.title());
    }
    const auto near = nearestWord(typed, titles);
    throw InputError(
        fmt::format("no vessel is called {}. {}", inQuotes(typed),
                    near ? fmt::format("The nearest is {}.", inQuotes(*near)) : "highwater vessels lists them."));
}

}  // namespace hw
