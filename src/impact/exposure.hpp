#pragma once

#include <cmath>

#include "impact/sites.hpp"

namespace hw {

/// What the whole run does to one site. All is zero if it stays dry.
struct Exposure {
    float depthM = 0;           ///< the greatest
    float levelM = 0;           ///< the highest
    float speed = 0;            ///< the greatest while it is wet
    float firstWetSeconds = 0;  ///< after the run's first step
    float wetSeconds = 0;
    std::uint32_t peakStep = 0;  ///< the first with its greatest depth
    std::uint8_t hazard = 0;     ///< the worst class of any step

    bool floods() const { return depthM > 0; }
};

struct ScanOptions {
    double leastDepthM = 0;  ///< no more than this counts as dry
    bool velocities = true;
    /// Called after each step, in order, with each site's level, which is NaN where it is dry.
    std::function<void(std::size_t step, std::span<const float> levels)> afterStep;
    /// Gets the fraction done, and may throw.
    std::function<void(double)> progress;
};

/// Reads each step once, and holds four at most. The moments of wetting and drying are found between steps, by the
/// rule that draws the water. Throws InputError.
std::vector<Exposure> scanRun(const Scene& scene, const Sites& sites, const ScanOptions& options);

/// Each site's depth at one step; zero where it is dry.
std::vector<float> depthsAt(const Scene& scene, const Sites& sites, std::size_t step);

}  // namespace hw
