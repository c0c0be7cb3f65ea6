#include "scene/probe.hpp"

namespace hw {
namespace {

Probe meet(const FloodSample& sample, std::optional<double> ground) {
    if (!sample.level || !ground || *sample.level <= *ground) return {.ground = ground};
    return {true, sample.level, ground, *sample.level - *ground, sample.velocity};
}

}  // namespace

Probe probe(const Scene& scene, glm::dvec2 point, double time) {
    return meet(scene.flood->sample(point, time).value_or(FloodSample()), scene.terrain->heightAt(point));
}

std::vector<Probe> probeHistory(const Scene& scene, glm::dvec2 point, const std::function<bool(double)>& keepGoing) {
    const std::optional<double> ground = scene.terrain->heightAt(point);
    if (!scene.flood->bedAt(point)) return {scene.flood->info().times.size(), Probe{.ground = ground}};
    std::vector<Probe> probes;
    for (const FloodSample& sample : scene.flood->history(point, keepGoing)) probes.push_back(meet(sample, ground));
    return probes;
}

}  // namespace hw
