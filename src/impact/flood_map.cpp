#include "impact/flood_map.hpp"

#include <tbb/parallel_for.h>

#include <algorithm>

#include "ground/bed_terrain.hpp"
#include "impact/hazard.hpp"
#include "scene/peak_water.hpp"

namespace hw {

FloodMap::FloodMap(const Scene& scene, const SampleGrid& grid, bool exact) : scene_(scene), grid_(grid) {
    if (!exact) {
        ground_ = scene.terrain->sample(grid);
        return;
    }
    ground_.resize(grid.count());
    tbb::parallel_for(0, grid.rows, [&](int row) {
        for (int column = 0; column < grid.columns; ++column)
            ground_[static_cast<std::size_t>(row) * grid.columns + column] =
                static_cast<float>(scene.terrain->heightAt(grid.point(column, row)).value_or(NAN));
    });
}

/// Those that lie in the mesh, on any thread.
template <class Visit>
void FloodMap::forEachPoint(const IndexedMesh& mesh, const Visit& visit) const {
    tbb::parallel_for(0, grid_.rows, [&](int row) {
        std::optional<IndexedMesh::Location> at;
        for (int column = 0; column < grid_.columns; ++column) {
            at = mesh.locate(grid_.point(column, row), at);
            if (at) visit(static_cast<std::size_t>(row) * grid_.columns + column, *at);
        }
    });
}

std::vector<float> FloodMap::at(double time, Mapped what, double leastDepthM) const {
    const Flood& flood = *scene_.flood;
    const FloodMoment moment(flood, time);
    const bool groundMoves = isBedOf(*scene_.terrain, flood);
    std::vector<float> values(grid_.count(), NAN);
    forEachPoint(flood.mesh(), [&](std::size_t index, const IndexedMesh::Location& location) {
        const FloodSample water = moment.at(location);
        const double depth = water.level.value_or(NAN) - ground_[index] - (groundMoves ? water.bedRise : 0);
        if (what != Mapped::Bed && !(depth > leastDepthM)) return;
        const double speed = glm::length(water.velocity.value_or(glm::dvec2(0)));
        const std::array all{depth, water.level.value_or(NAN), speed, 1.0 * hazardOf(depth, speed),
                             water.bed + water.bedRise};
        values[index] = static_cast<float>(all.at(static_cast<std::size_t>(what)));
    });
    return values;
}

FloodMap::Run FloodMap::over(const ScanOptions& options, const DiskCache& cache) const {
    const std::shared_ptr<const Flood>& flood = scene_.flood;
    const auto peak = PeakWater::of(flood, cache, options.progress);
    std::vector<std::uint8_t> reached(grid_.count());
    forEachPoint(flood->mesh(), [&](std::size_t index, const IndexedMesh::Location& location) {
        reached[index] = std::ranges::any_of(location.nodes,
                                             [&](std::uint32_t node) { return peak->highest()[node] > ground_[index]; })
                             ? 1
                             : 0;
    });
    Run run{grid_.count()};
    for (std::uint32_t index = 0; index < reached.size(); ++index) {
        if (reached[index] != 0) run.indices.push_back(index);
    }
    if (run.indices.empty()) return run;
    const Sites sites(flood->mesh(), run.indices.size(), [&](std::size_t site, std::vector<glm::dvec2>& points) {
        const auto index = static_cast<int>(run.indices[site]);
        points = {grid_.point(index % grid_.columns, index / grid_.columns)};
        return ground_[index];
    });
    run.exposures = scanRun(scene_, sites, options);
    return run;
}

std::vector<float> FloodMap::Run::values(Mapped what) const {
    std::vector<float> all(points, NAN);
    for (std::size_t site = 0; site < indices.size(); ++site) {
        const Exposure& sum = exposures[site];
        const std::array each{sum.depthM,
                              sum.levelM,
                              sum.speed,
                              static_cast<float>(sum.hazard),
                              NAN,
                              sum.firstWetSeconds / 3600,
                              sum.wetSeconds / 3600};
        if (sum.floods()) all[indices[site]] = each.at(static_cast<std::size_t>(what));
    }
    return all;
}

}  // namespace hw
