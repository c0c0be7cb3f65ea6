#include "state/surroundings.hpp"

#include <algorithm>
#include <cmath>
#include <glm/trigonometric.hpp>
#include <numbers>

namespace hw {
namespace {

constexpr double shoulderM = 0.5;
constexpr double afloatM = 0.5;

}  // namespace

Surroundings::Surroundings(const Scene& scene, const FrameState& state) : scene_(&scene) {
    targets_.buildings = state.layers.buildings && scene.buildings;
    if (state.layers.water && scene.flood) {
        waterPending_ = !stepsAreHeld(scene, state.floodTime);
        if (!waterPending_) targets_.waterAtTime = state.floodTime;
    }
}

Surroundings Surroundings::bare() const {
    Surroundings result = *this;
    result.targets_.buildings = false;
    return result;
}

double Surroundings::clearance() const {
    return std::min(1.0, size() / 100);
}

std::optional<Pick> Surroundings::pick(const Ray& ray) const {
    return hw::pick(*scene_, ray, targets_);
}

glm::dvec3 Surroundings::pointAlong(const Ray& ray) const {
    if (const auto hit = pick(ray)) return hit->position;
    const double height = std::max(ray.origin.z - surfaceHeight(ray.origin), clearance());
    constexpr double shallowestDescent = 0.05;
    return ray.at(height / std::max(-ray.direction.z, shallowestDescent));
}

double Surroundings::surfaceHeight(glm::dvec2 point) const {
    const Box2& bounds = scene_->bounds;
    const glm::dvec2 inside = glm::clamp(point, bounds.min, bounds.max);
    for (const double toCentre : {0.0, 0.02, 0.1, 0.25, 0.5, 1.0}) {
        const auto surface = surfaceAt(*scene_, glm::mix(inside, bounds.centre(), toCentre), targets_.waterAtTime);
        if (surface) return surface->position.z;
    }
    return 0;
}

double Surroundings::lowestEye(glm::dvec2 point) const {
    const auto surface = surfaceAt(*scene_, point, targets_.waterAtTime);
    if (!surface) {
        // The scene's edge may be a mountain, so beyond it the floor slopes down to the height of the middle.
        const double edge = surfaceHeight(point);
        const double middle = std::min(edge, surfaceHeight(scene_->bounds.centre()));
        return std::max(middle, edge - scene_->bounds.distanceTo(point) / 2) + clearance();
    }
    const double ground = scene_->terrain->heightAt(point).value_or(surface->position.z);
    return std::max(ground + clearance(), surface->position.z + afloatM * clearance());
}

double Surroundings::standingEye(glm::dvec3 eye) const {
    const double surface = surfaceHeight(eye);
    double floor = scene_->terrain->heightAt(eye).value_or(surface);
    if (targets_.buildings && !scene_->buildings->contains(eye)) {
        if (const auto deck = scene_->buildings->raycast({eye, {0, 0, -1}}, 2 * eyeHeightM)) {
            floor = std::max(floor, eye.z - deck->distance);
        }
    }
    return std::max(floor + eyeHeightM, surface + afloatM);
}

glm::dvec2 Surroundings::openGroundNear(glm::dvec2 point) const {
    if (!targets_.buildings) return point;
    const auto hasRoom = [&](glm::dvec2 spot) {
        const double eye = surfaceHeight(spot) + 1;
        return std::ranges::none_of(std::initializer_list<glm::dvec2>{{0, 0}, {2, 0}, {-2, 0}, {0, 2}, {0, -2}},
                                    [&](glm::dvec2 offset) {
                                        return scene_->buildings->contains({spot + offset, eye});
                                    });
    };
    // A sunflower spiral tries the nearest spots first, at even spacing, out to about 250 m.
    const double goldenAngle = std::numbers::pi * (3 - std::sqrt(5.0));
    for (int i = 0; i < 7000; ++i) {
        const glm::dvec2 outward(std::cos(i * goldenAngle), std::sin(i * goldenAngle));
        const glm::dvec2 spot = point + outward * (3 * std::sqrt(i));
        if (hasRoom(spot)) return spot;
    }
    return point;
}

bool Surroundings::blocked(glm::dvec3 eye, glm::dvec3 move) const {
    const double length = glm::length(move);
    return scene_->buildings->raycast({eye, move / length}, length + shoulderM).has_value();
}

glm::dvec3 Surroundings::slide(glm::dvec3 eye, glm::dvec3 move) const {
    // Someone who finds themselves indoors, as when buildings are switched back on, must be able to leave.
    if (!targets_.buildings || glm::length(move) == 0 || scene_->buildings->contains(eye)) return move;
    for (const double degrees : {0.0, 20.0, -20.0, 40.0, -40.0, 60.0, -60.0, 75.0, -75.0}) {
        const double c = std::cos(glm::radians(degrees));
        const double s = std::sin(glm::radians(degrees));
        const glm::dvec3 aside(c * (c * move.x - s * move.y), c * (s * move.x + c * move.y), move.z);
        if (!blocked(eye, aside)) return aside;
    }
    return {};
}

}  // namespace hw
