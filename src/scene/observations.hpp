#pragma once

#include "scene/scene_file.hpp"

namespace hw {

inline constexpr std::size_t mostGauges = 200;
inline constexpr std::size_t mostHighWaterMarks = 20000;

/// A point of the command line, in the scene's coordinates or else in degrees. Throws InputError if it is outside.
glm::dvec2 typedPoint(const Scene& scene, glm::dvec2 point);

/// Reads the gauges, high-water marks and cross-section into a scene that has its flood. What a flag names throws
/// InputError if it is at fault; what the scene file names is left out with a warning.
void addObservations(Scene& scene, const SceneFile& file, const DiskCache& cache);

}  // namespace hw
