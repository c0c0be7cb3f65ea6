#pragma once

#include "core/disk_cache.hpp"
#include "impact/exposure.hpp"

namespace hw {

/// What can be mapped. The last two are in hours, and belong to a whole run.
enum class Mapped : std::uint8_t { Depth, Level, Speed, Hazard, Bed, Arrival, Duration };

/// The model's water against the ground, at the points of a grid. Every value is NaN where it is dry.
class FloodMap {
public:
    /// `exact` reads the terrain at each point itself, where a coarse grid would otherwise get means.
    FloodMap(const Scene& scene, const SampleGrid& grid, bool exact);

    /// The bed is the model's, and is given where it is dry too.
    std::vector<float> at(double time, Mapped what, double leastDepthM = 0) const;

    /// The points that may ever be wet, and what the run does to each.
    struct Run {
        std::size_t points = 0;
        std::vector<std::uint32_t> indices;
        std::vector<Exposure> exposures;

        /// The greatest, or the worst.
        std::vector<float> values(Mapped what) const;
    };
    Run over(const ScanOptions& options, const DiskCache& cache) const;

    const SampleGrid& grid() const { return grid_; }
    const std::vector<float>& ground() const { return ground_; }

private:
    template <class Visit>
    void forEachPoint(const IndexedMesh& mesh, const Visit& visit) const;

    const Scene& scene_;
    SampleGrid grid_;
    std::vector<float> ground_;
};

}  // namespace hw
