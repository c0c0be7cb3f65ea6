#include "scene/choose_crs.hpp"

#include <fmt/core.h>

#include <algorithm>
#include <cmath>
#include <glm/trigonometric.hpp>

#include "core/error.hpp"

namespace hw {
namespace {

constexpr double metresPerDegree = 111'200;
constexpr double widestForUtmM = 1e6;

/// A mesh that counts longitude from 0 may go a little beyond 360 to stay in one piece.
bool fitsDegrees(const Box2& box) {
    return box.min.x >= -400 && box.max.x <= 400 && box.min.y >= -90.001 && box.max.y <= 90.001;
}

/// The narrower of the boxes with longitudes from -180 and from 0; all the way round if neither leaves a gap.
Box2 lonLatBox(std::span<const glm::dvec2> points) {
    Box2 plain = boxAround(points);
    if (plain.size().x <= 180) return plain;
    Box2 aboutZero;
    Box2 aboutAntimeridian;
    for (const glm::dvec2& point : points) {
        aboutZero.add({std::remainder(point.x, 360.0), point.y});
        aboutAntimeridian.add({180 + std::remainder(point.x - 180, 360.0), point.y});
    }
    const Box2 narrower = aboutAntimeridian.size().x < aboutZero.size().x - 1e-6 ? aboutAntimeridian : aboutZero;
    return narrower.size().x < 300 ? narrower : Box2{{-180, plain.min.y}, {180, plain.max.y}};
}

Box2 lonLatBox(const Crs& crs, const Box2& box) {
    if (crs.isGeographic()) return box;
    std::vector<glm::dvec2> points;
    points.reserve(25);
    for (int i = 0; i < 25; ++i) points.push_back(box.min + box.size() * glm::dvec2(i % 5, i / 5) / 4.0);
    Transform(crs, Crs::lonLat()).apply(points);
    std::erase_if(points, [](glm::dvec2 point) { return std::isnan(point.x); });
    return lonLatBox(points);
}

bool isWide(const Box2& lonLat) {
    const double width = lonLat.size().x * std::cos(glm::radians(lonLat.centre().y));
    return std::max(width, lonLat.size().y) * metresPerDegree > widestForUtmM || lonLat.size().x > 60;
}

/// Web Mercator calls its unit a metre, but stretches it by a third at New York, which would flatten every building.
bool isTrueMetres(const Crs& crs, const Box2& area) {
    if (!crs.known() || crs.isGeographic() || crs.metresPerUnit() != 1) return false;
    if (crs.name().starts_with("EPSG:326") || crs.name().starts_with("EPSG:327")) return true;  // UTM
    constexpr double stepM = 100;
    try {
        const Transform toLonLat(crs, Crs::lonLat());
        const glm::dvec2 from = toLonLat(area.centre());
        const glm::dvec2 step = toLonLat(area.centre() + glm::dvec2(0, stepM)) - from;
        const double groundM = std::hypot(step.x * std::cos(glm::radians(from.y)), step.y) * metresPerDegree;
        return !(std::abs(groundM / stepM - 1) > 0.05);
    } catch (const InputError&) {
        return true;  // A site's own grid, with no place on Earth.
    }
}

Crs statedCrs(const SceneFile& file, const FloodInfo& info, const Box2& box) {
    if (file.flood.crs.isGeographic() && !fitsDegrees(box)) {
        throw InputError(info.files[0],
                         fmt::format("{} is in degrees, but this mesh reaches {:.0f}, {:.0f}. Give the flood's own "
                                     "system with --crs or flood.crs.",
                                     file.flood.crs.name(), box.max.x, box.max.y));
    }
    if (file.flood.crs.known() || info.crs.empty()) return file.flood.crs;
    try {
        const Crs crs = Crs::parse(info.crs);
        return crs.isGeographic() && !fitsDegrees(box) ? Crs() : crs;
    } catch (const InputError&) {
        throw InputError(info.files[0],
                         "the coordinate system that it states is not understood. Give it with --crs or flood.crs.");
    }
}

void assumeFloodCrs(const SceneFile& file, const OpenedRun& run, const Mesh& mesh, const Box2& box,
                    const std::optional<RasterExtent>& terrain, CrsChoice& choice) {
    const FloodInfo& info = run.source->info();
    const bool liesOnTerrain = terrain && terrain->bounds.overlaps(box);
    const bool onProjectedTerrain = liesOnTerrain && terrain->crs.known() && !terrain->crs.isGeographic();
    if (!run.isCartesian && !onProjectedTerrain && isPlainlyLonLat(mesh)) {
        choice.flood = Crs::lonLat();
        choice.assumption = "as longitude and latitude";
    } else if (terrain && terrain->crs.known()) {
        if (terrain->crs.isGeographic() && (run.isCartesian || !fitsDegrees(box))) {
            throw InputError(
                info.files[0],
                "it states no coordinate system, and cannot share the terrain's, which is in degrees. Give "
                "its system with --crs or flood.crs.");
        }
        choice.flood = terrain->crs;
        choice.assumption = fmt::format("in the terrain's system, {:.60}", terrain->crs.name());
        const double scale = info.metresPerXyUnit / terrain->crs.metresPerUnit();
        if (!liesOnTerrain && terrain->bounds.overlaps({box.min * scale, box.max * scale})) choice.floodScale = scale;
    } else if (file.crs.known()) {
        choice.flood = file.crs;
        choice.assumption = fmt::format("in the scene's system, {:.60}", file.crs.name());
    } else {
        choice.floodScale = info.metresPerXyUnit;
        choice.assumption = fmt::format("in a plane of its own, in {}", info.metresPerXyUnit == 1 ? "metres" : "feet");
    }
}

}  // namespace

Box2 boxAround(std::span<const glm::dvec2> points) {
    Box2 box;
    for (const glm::dvec2& point : points) box.add(point);
    return box;
}

bool isPlainlyLonLat(const Mesh& mesh) {
    const Box2 box = boxAround(mesh.nodes);
    if (!fitsDegrees(box)) return false;
    if (box.size().x > 350 && box.size().x <= 360 && box.size().y > 100) return true;
    // A flume or a test basin starts at or around its own zero, and its elements are large for degrees.
    const bool atOrigin =
        box.grown(0.05 * glm::length(box.size())).contains({0, 0}) || box.min.x == 0 || box.min.y == 0;
    const auto small = std::ranges::count_if(mesh.triangles, [&](const Triangle& triangle) {
        return glm::distance(mesh.nodes[triangle[0]], mesh.nodes[triangle[1]]) < 0.45;
    });
    return !atOrigin && 2 * small >= std::ssize(mesh.triangles);
}

CrsChoice chooseCrs(const SceneFile& file, const OpenedRun& run, const Mesh& mesh,
                    const std::optional<RasterExtent>& terrain) {
    const FloodInfo& info = run.source->info();
    Box2 box = boxAround(mesh.nodes);
    CrsChoice choice{statedCrs(file, info, box)};
    if (!choice.flood.known()) assumeFloodCrs(file, run, mesh, box, terrain, choice);
    box = choice.flood.isGeographic() ? lonLatBox(mesh.nodes)
                                      : Box2{box.min * choice.floodScale, box.max * choice.floodScale};
    choice.floodIsWide = choice.flood.isGeographic() && isWide(box);
    if (terrain) choice.terrain = !terrain->crs.known() && terrain->bounds.overlaps(box) ? choice.flood : terrain->crs;

    if (file.crs.known() || !choice.flood.known()) {
        choice.scene = file.crs;
    } else if (terrain && isTrueMetres(choice.terrain, terrain->bounds)) {
        choice.scene = choice.terrain;
    } else if (isTrueMetres(choice.flood, box)) {
        choice.scene = choice.flood;
    } else {
        // An ocean's model over a city's terrain is drawn in the city's zone.
        Box2 area = lonLatBox(choice.flood, box);
        if (area.empty())
            throw InputError(info.files[0], fmt::format("it lies nowhere on Earth in {:.60}. Check --crs or flood.crs.",
                                                        choice.flood.name()));
        const Box2 ground =
            terrain && choice.terrain.known() && isWide(area) ? lonLatBox(choice.terrain, terrain->bounds) : Box2();
        if (!ground.empty() && !isWide(ground)) area = ground;
        if (isWide(area)) choice.mapCentre = area.centre();
        choice.scene = choice.mapCentre ? Crs::equirectangular(area.centre()) : Crs::utmAt(area.centre());
    }
    return choice;
}

}  // namespace hw
