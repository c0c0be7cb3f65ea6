#pragma once

#include "core/disk_cache.hpp"
#include "impact/exposure.hpp"
#include "scene/crest.hpp"

namespace hw {

/// In order of step. They are the running maximum in brief: at any time, the highest level so far is that of a
/// building's last crest, or else the water's own. It reads the run's levels once, and is then in the cache.
std::vector<Crest> crestsOf(const Scene& scene, const DiskCache& cache, const std::function<void(double)>& progress);

}  // namespace hw
