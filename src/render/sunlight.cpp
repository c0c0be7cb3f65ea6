#include "render/sunlight.hpp"

#include <algorithm>
#include <cmath>

#include "frame_uniforms.h"
#include "scene/rough_ground.hpp"

namespace hw {
namespace {

constexpr double smallestRadiusM = 32;
constexpr double cascadeRatio = 4;
constexpr double tallestCasterM = 2000;

}  // namespace

Sunlight Sunlight::over(const Scene& scene, const Daylight& daylight, Quality quality, glm::dvec3 eye) {
    const Pose& sun = daylight.source;
    Sunlight light{glm::dmat3(sun.right(), sun.up(), sun.forward())};
    light.colours = daylight.colours;
    if (quality == Quality::Low) return light;

    light.mapSize = quality == Quality::High ? 3072 : 2048;
    const glm::dvec2 below(eye);
    const double height = std::abs(eye.z - roughGroundAt(scene, below).value_or(0));
    const double nearest = std::hypot(height, scene.bounds.distanceTo(below));
    const double furthest = nearest + glm::length(scene.bounds.size());
    const glm::dvec2 across(eye * light.sceneFromSun);
    double radius = std::exp2(std::ceil(std::log2(std::max(smallestRadiusM, 1.2 * nearest))));
    for (int map = 0; map < OVERHEAD_MAPS && quality == Quality::High; ++map) {
        const double reach = std::max(8 * radius, 512.0) * (1 + 5 * map), texel = 2 * reach / light.mapSize;
        light.overhead.push_back({reach, 4 * (height + tallestCasterM), glm::fract(below / texel) * texel / reach});
    }
    for (; light.cascades.size() < SHADOW_CASCADES; radius *= cascadeRatio) {
        const double texel = 2 * radius / light.mapSize;
        light.cascades.push_back(
            {radius, 8 * radius + 2 * tallestCasterM, glm::fract(across / texel) * texel / radius});
        if (radius > furthest) break;
    }
    return light;
}

bool Sunlight::reaches(const Cascade& cascade, const Box3& box) const {
    const auto within = [&](const glm::dvec3& axis) {
        return std::abs(glm::dot(axis, box.centre())) - glm::dot(glm::abs(axis), box.size() / 2.0) <
               1.01 * cascade.radius;
    };
    return within(sceneFromSun[0]) && within(sceneFromSun[1]);
}

}  // namespace hw
