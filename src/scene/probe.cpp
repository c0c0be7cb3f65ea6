#include "scene/probe.hpp"

#include "ground/bed_terrain.hpp"

namespace hw {
namespace {

Probe meet(const Scene& scene, const FloodSample& sample, std::optional<double> ground) {
    if (!knowsDepths(scene)) return {sample.level.has_value(), sample.level, {}, {}, sample.velocity};
    if (ground) *ground += riseOfGround(scene, sample);
    if (!sample.level || !ground || *sample.level <= *ground) return {.ground = ground};
    return {true, sample.level, ground, *sample.level - *ground, sample.velocity};
}

}  // namespace

bool knowsDepths(const Scene& scene) {
    return scene.flood->info().hasBed || !isBedOf(*scene.terrain, *scene.flood);
}

double riseOfGround(const Scene& scene, const FloodSample& sample) {
    return sample.bedRise != 0 && isBedOf(*scene.terrain, *scene.flood) ? sample.bedRise : 0;
}

Probe probe(const Scene& scene, glm::dvec2 point, double time) {
    return meet(scene, scene.flood->sample(point, time).value_or(FloodSample()), scene.terrain->heightAt(point));
}

std::vector<Probe> probeHistory(const Scene& scene, glm::dvec2 point, const std::function<bool(double)>& keepGoing) {
    const std::optional<double> ground = scene.terrain->heightAt(point);
    if (!scene.flood->covers(point)) return {scene.flood->info().times.size(), Probe{.ground = ground}};
    std::vector<Probe> probes;
    for (const FloodSample& sample : scene.flood->history(point, keepGoing))
        probes.push_back(meet(scene, sample, ground));
    return probes;
}

}  // namespace hw
