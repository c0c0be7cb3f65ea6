#pragma once

#include <map>
#include <mutex>

#include "air/air.hpp"
#include "air/air_columns.hpp"
#include "ground/terrain.hpp"

namespace hw {

/// Models' fields over a scene's ground.
class PlacedAir final : public Air {
public:
    /// The fields' times must be on the flood's axis. Those that lie outside `area` are left out, and InputError is
    /// thrown if the first does.
    PlacedAir(std::vector<AirField> fields, const Crs& crs, const Box2& area, std::shared_ptr<const Terrain> terrain);

    const std::vector<Species>& species() const override { return species_; }
    Voxels voxels(std::size_t species, std::size_t step) const override;

    const AirField& field(std::size_t species) const { return fields_.at(species); }
    /// The model's own, and not the voxels'. Nothing beyond its grid, its top or its times.
    std::optional<double> valueAt(std::size_t species, glm::dvec2 point, double aboveGround, double time) const;

private:
    /// Where each column of voxels is on the model's grid, and its ground.
    struct Footing {
        VoxelLattice lattice;
        std::vector<glm::dvec2> places;
        std::vector<float> grounds;
    };

    const GridFinder& finderOf(std::size_t species) const { return finders_.at(fields_[species].grid.get()); }
    std::shared_ptr<const Footing> footingOf(std::size_t species) const;
    Footing makeFooting(std::size_t species) const;

    std::vector<AirField> fields_;
    std::vector<Species> species_;
    std::map<const AirGrid*, GridFinder> finders_;
    Box2 area_;
    std::shared_ptr<const Terrain> terrain_;
    mutable std::mutex mutex_;
    mutable std::pair<std::size_t, std::shared_ptr<const Footing>> lastFooting_;
};

}  // namespace hw
