#include "city/features.hpp"

#include <fmt/core.h>

#include "core/text.hpp"

namespace hw {
namespace {

/// The system that a file's points are in: the one that it states, unless that is missing or plainly wrong.
Crs likelyCrs(const Crs& stated, std::span<const glm::dvec2> points, const BuildingSite& site,
              const std::filesystem::path& file, Reporter& reporter) {
    if (points.empty() || !site.crs.known() || (stated.known() && !stated.isGeographic())) return stated;
    const Box2 globe{{-180, -90}, {360, 90}};
    const auto onGlobe = std::ranges::count_if(points, [&](glm::dvec2 point) { return globe.contains(point); });
    const bool degrees = onGlobe * 2 > std::ssize(points);
    if (stated.known() && degrees) return stated;
    const bool lonLat = degrees && glm::distance(points[0], points[1]) < 0.01;
    // GeoJSON that names no system is read as lon/lat, whatever its numbers.
    reporter.warn(
        fmt::format("{}: {}, so it is taken to be in {}. Set buildings.crs if that is wrong.", printable(file.string()),
                    stated.known() ? "its numbers are too large for lon/lat" : "it states no coordinate system",
                    lonLat ? "lon/lat" : "the scene's system"));
    return lonLat ? Crs::lonLat() : site.crs;
}

}  // namespace

Features readFeatures(const BuildingSource& source, const BuildingSite& site, Reporter& reporter) {
    Features features;
    PolygonRequest request;
    request.layer = source.layer;
    request.layerHints = {"parts", "building", "bldg", "footprint", "structure", "multipolygons"};
    request.allowNetwork = source.allowNetwork;
    request.area = [&](const Crs& stated) {
        const Crs& crs = source.crs.known() ? source.crs : stated;
        return crs.known() && !site.bounds.empty() ? Transform(site.crs, crs)(site.bounds.grown(100)) : Box2{};
    };
    for (const std::filesystem::path& file : source.files) {
        request.file = file;
        const std::size_t firstRow = features.table.size();
        const PolygonLayer layer = readPolygons(request, features.table, reporter);
        const std::span<glm::dvec2> points = features.table.points(firstRow, features.table.size());
        // An empty tile of a set may have no attributes at all.
        if (points.empty()) continue;
        Reporter notes;
        if (layer.guessedEncoding) {
            notes.warn(
                printable(file.string()) +
                ": some of its text is not UTF-8, so it is read as Latin-1. If names look wrong, save it as UTF-8.");
        }
        const Crs crs = source.crs.known() ? source.crs : likelyCrs(layer.crs, points, site, file, notes);
        Roles roles(source, file, layer, crs, features.table.keys(), notes);
        features.files.push_back({std::move(roles), features.table.size(), layer.tagged, notes.warnings()});
        Transform(crs, site.crs).apply(points);
    }
    return features;
}

}  // namespace hw
