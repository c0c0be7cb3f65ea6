#pragma once

#include "state/frame_state.hpp"
#include "state/markup.hpp"
#include "vessels/fleet.hpp"

namespace hw {

struct Scene;

/// Those within the scene at the state's time, the live ones of its markup too; none if their layer is off.
std::vector<Underway> vesselsShown(const Scene& scene, const FrameState& state);
std::optional<Underway> findShown(const Scene& scene, const FrameState& state, const std::string& id);

/// The middle of its waterline. It reads no step: if the water is not in memory, the ground or zero stands for it.
glm::dvec3 waterlineOf(const Scene& scene, const Underway& vessel, double time);
/// Looking ahead.
Pose viewFromBridge(const Scene& scene, const Underway& vessel, double time);

/// The id of the nearest that the ray meets within `reach`, or passes close enough to for a pointer; else empty.
std::string vesselAlong(const Scene& scene, const FrameState& state, const Ray& ray, double reach);

/// From an id or a name, in any case. Throws InputError.
std::string findVessel(const Scene& scene, const std::string& typed);

}  // namespace hw
