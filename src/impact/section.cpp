#include "impact/section.hpp"

#include <cmath>

#include "geo/polygon.hpp"
#include "scene/probe.hpp"

namespace hw {

CrossSection::CrossSection(const Scene& scene, std::span<const glm::dvec2> line, double time) {
    constexpr double pieces = 400;
    const Flood& flood = *scene.flood;
    const FloodMoment moment(flood, time);
    for (std::size_t i = 1; i < line.size(); ++i) lengthM += glm::distance(line[i - 1], line[i]);
    double along = 0, flow = 0;
    std::optional<IndexedMesh::Location> near;
    for (std::size_t i = 1; i < line.size() && lengthM > 0; ++i) {
        const int count = static_cast<int>(std::ceil(pieces * glm::distance(line[i - 1], line[i]) / lengthM));
        const glm::dvec2 piece = (line[i] - line[i - 1]) / std::max(1.0, 1.0 * count);
        for (int index = 0; index < count; ++index) {
            const glm::dvec2 middle = line[i - 1] + piece * (index + 0.5);
            const FloodSample water = moment.at(middle, near);
            const double ground = scene.terrain->heightAt(middle).value_or(NAN) + riseOfGround(scene, water);
            const double level = water.level.value_or(NAN);
            stations.push_back({middle, along + glm::length(piece) / 2, ground, level > ground ? level : NAN});
            along += glm::length(piece);
            if (level > ground) wetAreaM2 += (level - ground) * glm::length(piece);
            const double depth = level - (flood.info().hasBed ? water.bed + water.bedRise : ground);
            if (water.velocity && depth > 0) flow += depth * cross(flood.toSceneAxes(*water.velocity, middle), piece);
        }
    }
    if (flood.info().hasVelocity && knowsDepths(scene)) discharge = flow;
}

}  // namespace hw
