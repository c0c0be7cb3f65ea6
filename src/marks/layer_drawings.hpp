#pragma once

#include "impact/agreement.hpp"
#include "marks/tool.hpp"

namespace hw {

/// drawingOf() with the gauges, the high-water marks and the cross-section. What would overlap is thinned out by the
/// head's position alone, so that every screen of a room keeps the same.
Drawing annotationsOf(const Moment& moment);

/// Such as "Bias +0.05 m, RMSE 0.15 m".
std::string describe(const Agreement& agreement, LengthUnit unit);
/// For the axis of a plot: "29 Oct 21:30", or the elapsed time.
std::string axisTime(const FloodInfo& run, const std::string& timeZone, double time);
/// With its sign, even if that is a plus.
std::string formatError(double metres, LengthUnit unit);

/// An error within this counts as a match.
inline constexpr double closeEnoughM = 0.1;
/// Of a high-water mark. NaN is one that the model leaves dry.
Rgba colourOfError(double errorM);

}  // namespace hw
