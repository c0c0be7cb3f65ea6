#pragma once

#include "marks/classes.hpp"

namespace hw {

/// The grid of the maps that lie on the ground: the part of the scene that the flood covers, 2048 cells across.
SampleGrid mapGridOf(const Scene& scene);

/// Of the greatest depth, arrival, duration or hazard. With `like`, it has that paint's classes, to share its legend.
Paint paintRunMap(const Scene& scene, const SampleGrid& grid, const FloodMap::Run& run, Mapped what, LengthUnit unit,
                  const Paint* like = nullptr);

/// The second depths less the first, or the other way round if the second is a baseline, with dry as zero; clear where
/// both are dry.
Paint paintDifference(const Scene& scene, const SampleGrid& grid, std::span<const float> first,
                      std::span<const float> second, LengthUnit unit);

/// Of the values that are not NaN, less the highest fiftieth and one in `lowCut` of the lowest; zeros if there are
/// none.
glm::dvec2 usualSpanOf(std::span<const float> values, std::size_t lowCut = 50);

}  // namespace hw
