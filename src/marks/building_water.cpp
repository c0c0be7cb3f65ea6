#include "marks/building_water.hpp"

#include "city/store.hpp"
#include "impact/sites.hpp"

namespace hw {

LevelAt levelsAt(const Flood& flood, double time) {
    return [&flood, time](glm::dvec2 point) { return flood.sample(point, time).value_or(FloodSample()).level; };
}

double depthAgainst(const Buildings& buildings, std::uint32_t building, const LevelAt& levelAt) {
    std::vector<glm::dvec2> points;
    pointsAround(buildings, building, points);
    const double foot = footOf(buildings, building);
    double highest = foot;
    for (const glm::dvec2& point : points) highest = std::max(highest, levelAt(point).value_or(highest));
    return highest - foot;
}

Storeys::Storeys(const Buildings& buildings, std::uint32_t building) {
    const Buildings::Store& store = Buildings::Store::of(buildings);
    const StoredBuilding& stored = store.buildings[building];
    eachM = std::max(store.partsOf(stored).front().storeyCm / 100.0, 1.0);
    for (const StoredPart& part : store.partsOf(stored))
        count = std::max(count, std::round((part.eaves() - stored.ground) / eachM));
}

}  // namespace hw
