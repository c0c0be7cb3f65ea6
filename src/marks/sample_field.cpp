#include <tbb/parallel_for.h>

#include "city/store.hpp"
#include "core/error.hpp"
#include "impact/overlay_files.hpp"
#include "marks/building_water.hpp"
#include "marks/fields.hpp"
#include "scene/peak_water.hpp"

namespace hw {
namespace {

using Kind = Field::Kind;

/// The cells along a map's longer side. One that is made for every step has fewer.
constexpr int fixedMapSide = 2048;
constexpr int movingMapSide = 1024;
constexpr int sampleSide = 128;
constexpr int buildingsPerRow = 2048;

class Sampler {
public:
    Sampler(const Scene& scene, const Field& field, std::size_t step, const DiskCache& cache,
            const std::stop_token& stop)
        : scene_(scene), field_(field), time_(scene.flood->info().times.at(step)), stop_(stop) {
        if (field.followsClock()) {
            scene.flood->step(step);
            levelAt_ = levelsAt(*scene.flood, time_);
        } else if (field.kind == Kind::PeakDepth) {
            const auto peak = PeakWater::of(scene.flood, cache, [&](double) { checkWanted(); });
            levelAt_ = [peak](glm::dvec2 point) { return peak->levelAt(point); };
        } else if (field.kind == Kind::Files) {
            files_ = readOverlay(scene, scene.sources.overlays.at(field.index), fixedMapSide, cache);
        }
    }

    std::vector<float> ofBuildings() const {
        std::vector<float> values(scene_.buildings->count());
        forEach(values.size(), [&](std::size_t i) { values[i] = static_cast<float>(ofBuilding(i)); });
        return values;
    }

    ValueMap map(int side) const {
        if (files_) return *files_;
        ValueMap map(levelAt_ ? scene_.bounds.intersection(scene_.flood->bounds()) : scene_.bounds, side);
        if (field_.kind == Kind::FloodedShare || field_.kind == Kind::Height || field_.kind == Kind::Attribute) {
            fillFootprints(map);
            return map;
        }
        map.values = scene_.terrain->sample(map.grid);
        const auto columns = static_cast<std::size_t>(map.grid.columns);
        forEach(map.values.size(), [&](std::size_t i) {
            const glm::dvec2 point = map.grid.point(static_cast<int>(i % columns), static_cast<int>(i / columns));
            map.values[i] = static_cast<float>(at(point, map.values[i]));
        });
        return map;
    }

private:
    void checkWanted() const {
        if (stop_.stop_requested()) throw Cancelled();
    }

    template <class Visit>
    void forEach(std::size_t count, const Visit& visit) const {
        tbb::parallel_for(tbb::blocked_range<std::size_t>(0, count, 512), [&](const auto& range) {
            checkWanted();
            for (std::size_t i = range.begin(); i < range.end(); ++i) visit(i);
        });
    }

    double at(glm::dvec2 point, double ground) const {
        if (files_) return files_->at(point);
        if (field_.kind == Kind::Ground) return ground;
        const double level = levelAt_(point).value_or(NAN);
        if (!(level > ground)) return NAN;
        if (field_.kind != Kind::Speed) return field_.kind == Kind::Level ? level : level - ground;
        const auto velocity = scene_.flood->sample(point, time_).value_or(FloodSample()).velocity;
        return velocity ? glm::length(*velocity) : NAN;
    }

    double ofBuilding(std::uint32_t index) const {
        const Buildings::Store& store = Buildings::Store::of(*scene_.buildings);
        const StoredBuilding& building = store.buildings[index];
        if (field_.kind == Kind::Height) return building.top - building.ground;
        if (field_.kind == Kind::Attribute) return numberUnder(store.textOf(building), field_.index);
        if (!levelAt_ || field_.kind == Kind::Speed)
            return at(store.origin + glm::dvec2(building.centre), building.ground);
        const double depth = depthAgainst(*scene_.buildings, index, levelAt_);
        if (depth == 0) return NAN;
        if (field_.kind != Kind::FloodedShare) return field_.kind == Kind::Level ? building.ground + depth : depth;
        const Storeys storeys(*scene_.buildings, index);
        return 100 * storeys.under(depth) / storeys.count;
    }

    void fillFootprints(ValueMap& map) const {
        const Buildings::Store& store = Buildings::Store::of(*scene_.buildings);
        const std::vector<float> values = ofBuildings();
        Polygon outline;
        for (std::size_t i = 0; i < values.size(); ++i) {
            if (std::isnan(values[i])) continue;
            for (const StoredPart& part : store.partsOf(store.buildings[i])) {
                store.outlineOf(part, outline);
                map.fill(outline, store.origin + glm::dvec2(store.buildings[i].centre), values[i]);
            }
        }
    }

    const Scene& scene_;
    const Field& field_;
    double time_;
    const std::stop_token& stop_;
    LevelAt levelAt_;
    std::optional<ValueMap> files_;
};

Paint::Source sourceOf(Kind kind, Surface on) {
    using Source = Paint::Source;
    if (on != Surface::Water) return on == Surface::Buildings ? Source::Buildings : Source::Map;
    if (kind == Kind::Depth) return Source::Depth;
    if (kind == Kind::Level) return Source::Level;
    return kind == Kind::Speed ? Source::Speed : Source::Map;
}

}  // namespace

FieldValues sampleField(const Scene& scene, const Field& field, Surface on, std::size_t step, const DiskCache& cache,
                        const std::stop_token& stop) {
    const Paint::Source source = sourceOf(field.kind, on);
    if (on == Surface::Buildings && !scene.buildings) throw InputError("The scene has no buildings to paint it on.");
    const Sampler sampler(scene, field, step, cache, stop);
    if (on == Surface::Buildings) return {source, sampler.ofBuildings(), buildingsPerRow};
    ValueMap map = sampler.map(source != Paint::Source::Map ? sampleSide
                               : field.followsClock()       ? movingMapSide
                                                            : fixedMapSide);
    return {source, std::move(map.values), map.grid.columns, map.bounds()};
}

}  // namespace hw
