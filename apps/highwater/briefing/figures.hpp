#pragma once

#include "core/picture.hpp"
#include "marks/classes.hpp"

namespace hw {

/// Pieces of the briefing's HTML. Whatever comes from a user's file goes through escaped().

std::string escaped(std::string_view text);
/// An img element that holds the picture itself.
std::string imageOf(const Picture& picture, std::string_view description);

struct PeakMap {
    std::string html;
    double floodedM2 = 0;  ///< of the ground that is dry at some time
};
/// The greatest depth over the imagery, with a legend, a scale and a numbered pin for each place.
PeakMap peakMapOf(const Scene& scene, std::span<const Place> places, LengthUnit unit, const ScanOptions& options);

/// The depth at each step, as SVG.
std::string plotOf(const Scene& scene, std::span<const float> depths, LengthUnit unit);

}  // namespace hw
