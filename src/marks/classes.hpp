#pragma once

#include "core/units.hpp"
#include "impact/flood_map.hpp"
#include "state/frame_state.hpp"
#include "state/markup.hpp"

namespace hw {

/// A few ranges of a value, each with one colour, so that a map can be read against its legend.
struct Classes {
    std::string title;
    std::vector<double> edges;  ///< rising; the first and last classes also take what lies beyond them
    std::vector<Rgba> colours;
    std::vector<std::string> labels;  ///< as in Paint
    std::string note;

    /// In blues, or else from yellow to dark red.
    static Classes ofDepth(const Scene& scene, LengthUnit unit, bool isWarm);
    static Classes ofDifference(const Scene& scene, LengthUnit unit);
    static Classes ofHazard(const Scene& scene);
    /// Even ones over `hours`, which count from the run's first step.
    static Classes ofArrival(const Scene& scene, glm::dvec2 hours);
    static Classes ofDuration(double mostHours);
    /// Even ones, from the multiple of `interval` at or below `least`.
    static Classes ofBands(Quantity quantity, double least, double interval, LengthUnit unit);

    /// Clear for NaN.
    Rgba colourOf(double value) const;
    /// With the legend, and no picture yet.
    Paint paint() const;
    /// With a pixel for each value, in rows of that many.
    Paint paint(std::span<const float> values, int columns) const;
};

inline constexpr int bandCount = 8;

/// "Depth", "Water level" or "Speed".
const char* titleOf(Quantity quantity);
/// Such as "m" or "ft/s".
std::string unitOf(Quantity quantity, LengthUnit unit);

}  // namespace hw
