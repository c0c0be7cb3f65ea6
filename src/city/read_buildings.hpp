#pragma once

#include <functional>
#include <map>

#include "city/buildings.hpp"
#include "core/disk_cache.hpp"
#include "core/reporter.hpp"
#include "geo/layer_source.hpp"

namespace hw {

struct BuildingSource : LayerSource {
    std::string layer;                          ///< found unaided if empty
    std::map<std::string, std::string> fields;  ///< from a role, such as "height", to the attribute that plays it
};

/// The roles that BuildingSource::fields may name.
std::vector<std::string> buildingRoles();

/// What buildings stand on.
struct BuildingSite {
    Crs crs;
    Box2 bounds;  ///< buildings wholly outside are left out
    /// The ground's height, or nothing where it is unknown. Called on many threads.
    std::function<std::optional<double>(glm::dvec2)> groundAt;
    /// Changes whenever groundAt() would, for the cache's key.
    std::string groundVersion;
};

/// Throws InputError, also when no building lies within the site.
Buildings readBuildings(const BuildingSource& source, const BuildingSite& site, const DiskCache& cache,
                        Reporter& reporter);

}  // namespace hw
