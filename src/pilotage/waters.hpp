#pragma once

#include <map>

#include "pilotage/voyage.hpp"
#include "scene/scene.hpp"
#include "vessels/fleet.hpp"

namespace hw {

/// The water about a hull.
struct HullWater {
    bool isModelled = false;            ///< the model covers all of it, and knows the depth
    double level = 0;                   ///< where there is no water, the ground or zero, whichever is higher
    double depthM = 0;                  ///< the least under its middle, its ends and its sides
    std::optional<glm::dvec2> current;  ///< along the scene's axes
    double crossCurrent = 0;            ///< to starboard

    /// `size` is its beam and its length.
    HullWater(const Scene& scene, const FloodMoment& moment, glm::dvec2 middle, glm::dvec2 ahead, glm::dvec2 size);
    HullWater(const Scene& scene, const FloodMoment& moment, const Underway& vessel);
};

/// A run's water at any time, for asking about many. It keeps steps of its own, so that those which are being drawn
/// stay held. Use it from one thread. Throws InputError.
class Waters {
public:
    explicit Waters(std::shared_ptr<const Scene> scene) : scene_(std::move(scene)) {}

    const Scene& scene() const { return *scene_; }
    /// A run of one step holds at any time.
    bool covers(double time) const;
    FloodMoment at(double time);
    /// Those of the nearest step.
    const std::vector<Vortex>& vorticesAt(double time);

    /// The first that applies.
    Peril perilOf(const HullWater& water, glm::dvec2 middle, double time, const SafeWater& limits);

private:
    std::shared_ptr<const FloodStep> step(std::size_t index);

    std::shared_ptr<const Scene> scene_;
    std::vector<std::pair<std::size_t, std::shared_ptr<const FloodStep>>> steps_;  ///< the latest last
    std::map<std::size_t, std::vector<Vortex>> vortices_;
};

/// Its own draught and beam, in place of the user's.
SafeWater limitsFor(const Vessel& vessel, SafeWater limits);

}  // namespace hw
