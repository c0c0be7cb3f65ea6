#include "air/placed_air.hpp"

#include <tbb/parallel_for.h>
#include <tbb/task_arena.h>

#include <algorithm>

#include "core/error.hpp"
#include "core/polyline.hpp"

namespace hw {
namespace {

constexpr double mostVoxels = 8e6, mostColumns = 300'000;

/// Over the sea, the air starts at the surface.
double groundOf(const Terrain& terrain, glm::dvec2 point) {
    return std::max(0.0, terrain.heightAt(point).value_or(0));
}

}  // namespace

PlacedAir::PlacedAir(std::vector<AirField> fields, const Crs& crs, const Box2& area,
                     std::shared_ptr<const Terrain> terrain)
    : area_(area), terrain_(std::move(terrain)) {
    for (AirField& field : fields) {
        const Box2 shared =
            finders_.try_emplace(field.grid.get(), field.grid, crs).first->second.bounds().intersection(area);
        if (!(std::min(shared.size().x, shared.size().y) > 0)) {
            if (!fields_.empty()) continue;
            throw InputError(field.files[0],
                             "its grid does not overlap the scene. Check that both are of the same "
                             "place, and the coordinate system of each.");
        }
        species_.push_back({field.name, field.unit, field.layers.assumption, field.times});
        fields_.push_back(std::move(field));
    }
}

PlacedAir::Footing PlacedAir::makeFooting(std::size_t species) const {
    const AirField& field = fields_[species];
    const GridFinder& finder = finderOf(species);
    const Box2 area = finder.bounds().intersection(area_);
    // Two voxels to a cell keep its peak, and a hundred across follow the ground.
    const glm::dvec2 cells = glm::dvec2(field.grid->size) * area.size() / finder.bounds().size();
    const double extent = area.size().x * area.size().y;
    const double side =
        std::max({std::min(std::sqrt(extent / (cells.x * cells.y)) / 2, std::sqrt(extent) / 100),
                  std::sqrt(extent / mostColumns), std::max(area.size().x, area.size().y) / VoxelLattice::longestSide});
    const glm::ivec2 size = glm::clamp(glm::ivec2(glm::round(area.size() / side)), 2, VoxelLattice::longestSide);
    Footing footing;
    for (int row = 0; row < size.y; ++row) {
        for (int column = 0; column < size.x; ++column) {
            footing.places.push_back(area.min + area.size() * (glm::dvec2(column, row) + 0.5) / glm::dvec2(size));
            footing.grounds.push_back(static_cast<float>(groundOf(*terrain_, footing.places.back())));
        }
    }
    finder.find(footing.places);

    const AirStep first(field, 0);
    AirProfile profile;
    double floor = INFINITY, top = -INFINITY, lowestLayer = INFINITY;
    for (std::size_t i = 0; i < footing.places.size(); ++i) {
        if (std::isnan(footing.places[i].x)) continue;
        first.profileAt(footing.places[i], footing.grounds[i], profile);
        const double foot =
            field.layers.areEdges ? profile.heights[0] : std::min<double>(profile.heights[0], footing.grounds[i]);
        floor = std::min(floor, foot);
        top = std::max(top, profile.heights.back());
        lowestLayer = std::min(lowestLayer, profile.heights[1] - profile.heights[0]);
    }
    if (!(top > floor))
        throw InputError(field.files[0], field.variable,
                         "none of it lies over the scene, or its layers have no height.");
    const double relief = std::ranges::max(footing.grounds) - std::ranges::min(footing.grounds);
    const int levels = std::clamp(
        static_cast<int>(std::min(mostVoxels / size.x / size.y, 4.0 * static_cast<double>(field.layerCount) + 24)), 16,
        96);
    footing.lattice = {extrude(area, floor, top), {size, levels}, 20 * (top - floor)};
    // As even as it can be, with the lowest voxel no taller than the lowest layer.
    const double wanted = std::max({lowestLayer, relief / levels, 1e-5 * (top - floor)});
    while (footing.lattice.pointAt({0, 0, 1}).z - floor > wanted) footing.lattice.stretchM *= 0.8;
    return footing;
}

std::shared_ptr<const PlacedAir::Footing> PlacedAir::footingOf(std::size_t species) const {
    const std::lock_guard lock(mutex_);
    // A worker that waits within it must take no other task, which could want this lock.
    if (!lastFooting_.second || lastFooting_.first != species)
        tbb::this_task_arena::isolate([&] {
            lastFooting_ = {species, std::make_shared<const Footing>(makeFooting(species))};
        });
    return lastFooting_.second;
}

Voxels PlacedAir::voxels(std::size_t species, std::size_t step) const {
    const AirStep values(fields_.at(species), step);
    const std::shared_ptr<const Footing> footing = footingOf(species);
    const VoxelLattice& lattice = footing->lattice;
    Voxels made{lattice, std::vector<float>(lattice.count())};
    std::vector<double> edges(lattice.size.z + 1);
    for (int level = 0; level <= lattice.size.z; ++level) edges[level] = lattice.pointAt({0, 0, level}).z;
    const std::size_t columns = footing->places.size();
    tbb::parallel_for(tbb::blocked_range<std::size_t>(0, columns, 256), [&](const auto& range) {
        AirProfile profile;
        for (std::size_t column = range.begin(); column < range.end(); ++column) {
            const glm::dvec2 place = footing->places[column];
            const bool isOff = std::isnan(place.x);
            if (!isOff && values.isEmptyAt(place)) continue;
            if (!isOff) values.profileAt(place, footing->grounds[column], profile);
            for (int level = 0; level < lattice.size.z; ++level)
                made.values[level * columns + column] =
                    isOff ? NAN : static_cast<float>(profile.meanOver(edges[level], edges[level + 1]));
        }
    });
    return made;
}

std::optional<double> PlacedAir::valueAt(std::size_t species, glm::dvec2 point, double aboveGround, double time) const {
    const double ground = groundOf(*terrain_, point);
    finderOf(species).find({&point, 1});
    if (std::isnan(point.x) || !species_[species].covers(time)) return std::nullopt;
    const Between when(species_[species].times, time);
    const auto valueIn = [&](std::size_t step) {
        AirProfile profile;
        AirStep(fields_[species], step).profileAt(point, ground, profile);
        return double{profile.at(ground + aboveGround)};
    };
    const double value =
        when.share == 0 ? valueIn(when.before) : std::lerp(valueIn(when.before), valueIn(when.after), when.share);
    return std::isnan(value) ? std::nullopt : std::optional(value);
}

}  // namespace hw
