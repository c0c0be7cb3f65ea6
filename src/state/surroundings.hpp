#pragma once

#include "scene/picking.hpp"
#include "state/frame_state.hpp"

namespace hw {

inline constexpr double eyeHeightM = 1.7;

/// What a camera can point at and bump into, at one moment. It never reads a flood step: water that is not in
/// memory counts as absent. It refers to the scene, which must outlive it.
class Surroundings {
public:
    Surroundings(const Scene& scene, const FrameState& state);

    const Scene& scene() const { return *scene_; }
    /// The length of the scene's diagonal.
    double size() const { return glm::length(scene_->bounds.size()); }
    /// Whether water is shown but its steps are still being read.
    bool waterPending() const { return waterPending_; }
    /// How near the eye may come to a surface: a metre, or less in a scene as small as a laboratory's.
    double clearance() const;

    std::optional<Pick> pick(const Ray& ray) const;
    /// What the ray hits; failing that, where it would meet level ground beyond the scene, or a point far along it.
    glm::dvec3 pointAlong(const Ray& ray) const;
    /// The top of the ground or water, taken from the nearest part of the scene where it is unknown.
    double surfaceHeight(glm::dvec2 point) const;
    /// The eye may not go below this.
    double lowestEye(glm::dvec2 point) const;
    /// The eye's height for someone at `eye`: on the ground or a deck just below, or afloat in deeper water.
    double standingEye(glm::dvec3 eye) const;
    /// The nearest spot to `point` with room to stand outside every building.
    glm::dvec2 openGroundNear(glm::dvec2 point) const;
    /// How much of `move` can be made from `eye`, turning aside along a wall in its way.
    glm::dvec3 slide(glm::dvec3 eye, glm::dvec3 move) const;

    /// The same, with the buildings taken away.
    Surroundings bare() const;

private:
    bool blocked(glm::dvec3 eye, glm::dvec3 move) const;

    const Scene* scene_;
    PickTargets targets_;
    bool waterPending_ = false;
};

}  // namespace hw
