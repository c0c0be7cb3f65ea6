#include "impact/people.hpp"

#include <fmt/core.h>

#include <algorithm>
#include <cmath>

#include "city/store.hpp"
#include "core/text.hpp"
#include "formats/run/names.hpp"
#include "geo/vector_file.hpp"
#include "impact/overlay_files.hpp"

namespace hw {
namespace {

bool countsPeople(const std::string& name) {
    const Words words(name);
    return words.hasAny({"population", "pop", "people", "residents", "occupants", "inhabitants"}) &&
           !words.hasAny({"density", "dens", "per", "percent", "pct", "share"});
}

std::vector<float> sharedOut(const Zones& zones, const Buildings::Store& store, std::size_t count) {
    // A zone that reaches beyond the scene has people in buildings that are not here.
    std::vector<double> inScene(zones.values.size()), volumes(zones.values.size());
    for (const float zone : zones.map.values) {
        if (!std::isnan(zone))
            inScene[static_cast<std::size_t>(zone)] += zones.map.grid.spacing * zones.map.grid.spacing;
    }
    const auto zoneOf = [&](const StoredBuilding& building) {
        return zones.map.at(store.origin + glm::dvec2(building.centre));
    };
    const auto volumeOf = [](const StoredBuilding& building) {
        return building.area * std::max(building.top - building.ground, 0.1F);
    };
    for (const StoredBuilding& building : store.buildings.first(count)) {
        if (const float zone = zoneOf(building); !std::isnan(zone))
            volumes[static_cast<std::size_t>(zone)] += volumeOf(building);
    }
    std::vector<float> people(count);
    for (std::size_t i = 0; i < count; ++i) {
        const float found = zoneOf(store.buildings[i]);
        if (std::isnan(found)) continue;
        const auto zone = static_cast<std::size_t>(found);
        const double share = zones.isCut[zone] ? std::min(inScene[zone] / zones.areas[zone], 1.0) : 1;
        people[i] =
            static_cast<float>(std::fmax(zones.values[zone] * share * volumeOf(store.buildings[i]) / volumes[zone], 0));
    }
    return people;
}

}  // namespace

People peopleOf(const Scene& scene) {
    if (!scene.buildings) return {};
    const Buildings::Store& store = Buildings::Store::of(*scene.buildings);
    const std::size_t count = scene.buildings->count();
    if (const auto key = std::ranges::find_if(store.keys, countsPeople); key != store.keys.end()) {
        People people{std::vector<float>(count),
                      fmt::format("People are those in the buildings' column {}.", inQuotes(*key))};
        for (std::size_t i = 0; i < count; ++i)
            people.inEach[i] = std::fmax(numberUnder(store.textOf(store.buildings[i]), key - store.keys.begin()), 0.0F);
        return people;
    }
    for (const OverlaySource& overlay : scene.sources.overlays) {
        if (overlay.files.empty() || !countsPeople(overlay.name + " " + overlay.field) ||
            !holdsPolygons(overlay.files[0]))
            continue;
        return {sharedOut(readZones(scene, overlay, 4096), store, count),
                fmt::format("People are an estimate: the {} of each area in {} is shared among its buildings by their "
                            "volume, whatever their use.",
                            inQuotes(overlay.field), printable(overlay.files[0].filename().string()))};
    }
    return {};
}

}  // namespace hw
