#include "impact/overlay_files.hpp"

#include <fmt/core.h>

#include <algorithm>

#include "core/error.hpp"
#include "core/text.hpp"
#include "geo/vector_file.hpp"
#include "ground/raster_terrain.hpp"

namespace hw {
namespace {

Box2 partInScene(const Scene& scene, const OverlaySource& overlay, const Box2& bounds) {
    if (bounds.overlaps(scene.bounds)) return bounds.intersection(scene.bounds);
    throw InputError(overlay.files[0],
                     "none of it lies in the scene. Check its coordinate system, or give the overlay a \"crs\".");
}

std::size_t keyOf(const PolygonTable& table, const OverlaySource& overlay) {
    const auto found = std::ranges::find(table.keys(), lowercase(overlay.field), lowercase);
    if (found != table.keys().end()) return found - table.keys().begin();
    std::vector<std::string> names;
    for (const std::string& key : table.keys()) names.push_back(inQuotes(key));
    throw InputError(overlay.files[0], fmt::format("it has no column {}. Give the overlay a \"field\" among {}.",
                                                   inQuotes(overlay.field), listOf(names, "and")));
}

}  // namespace

Zones readZones(const Scene& scene, const OverlaySource& overlay, int longestSide) {
    PolygonTable table;
    Box2 bounds;
    for (const std::filesystem::path& file : overlay.files) {
        const std::size_t first = table.size();
        const auto crsOf = [&](const Crs& stated) { return overlay.crs.known() ? overlay.crs : stated; };
        const auto area = [&](const Crs& stated) { return Transform(scene.crs, crsOf(stated))(scene.bounds); };
        const PolygonLayer layer =
            readPolygons({file, overlay.layer, {}, overlay.allowNetwork, area}, table, *scene.reporter);
        Transform(crsOf(layer.crs), scene.crs).apply(table.points(first, table.size()));
    }
    for (std::size_t row = 0; row < table.size(); ++row) bounds.add(table.bounds(row));
    Zones zones{{partInScene(scene, overlay, bounds), longestSide}};
    ValueMap& map = zones.map;
    const std::size_t key = keyOf(table, overlay);
    Polygon outline;
    for (std::size_t row = 0; row < table.size(); ++row) {
        const float value = numberUnder(table.attributes(row), key);
        if (std::isnan(value) || table.bounds(row).empty()) continue;
        zones.values.push_back(value);
        zones.areas.push_back(0);
        zones.isCut.push_back(!scene.bounds.contains(table.bounds(row).min) ||
                              !scene.bounds.contains(table.bounds(row).max));
        for (std::uint32_t polygon = table.polygons(row).first; polygon < table.polygons(row).end; ++polygon) {
            table.polygon(polygon, map.grid.origin, outline);
            map.fill(outline, map.grid.origin, static_cast<float>(zones.values.size() - 1));
            zones.areas.back() += outline.area();
        }
    }
    if (zones.values.empty())
        throw InputError(overlay.files[0],
                         fmt::format("its column {} holds no plain numbers. Choose another.", inQuotes(overlay.field)));
    return zones;
}

float numberUnder(std::string_view attributes, std::size_t key) {
    for (Attribute attribute; attribute.unpack(attributes);) {
        if (attribute.key != key) continue;
        if (attribute.kind == Attribute::Kind::Text)
            return static_cast<float>(parseNumber(attribute.text).value_or(NAN));
        return attribute.kind == Attribute::Kind::Real ? static_cast<float>(attribute.real)
                                                       : static_cast<float>(attribute.integer);
    }
    return NAN;
}

ValueMap readOverlay(const Scene& scene, const OverlaySource& overlay, int longestSide, const DiskCache& cache) {
    if (holdsPolygons(overlay.files[0])) {
        Zones zones = readZones(scene, overlay, longestSide);
        for (float& value : zones.map.values)
            value = std::isnan(value) ? NAN : zones.values[static_cast<std::size_t>(value)];
        return std::move(zones.map);
    }
    LayerSource numbers = overlay;
    numbers.metresPerZUnit = 1;  // they need not be heights
    const auto raster = openRasterTerrain(numbers, scene.crs, cache, scene.reporter);
    ValueMap map(partInScene(scene, overlay, raster->bounds()), longestSide);
    map.values = raster->sample(map.grid);
    return map;
}

}  // namespace hw
