#include <geos_c.h>

#include <algorithm>
#include <map>
#include <memory>

#include "geo/triangulate.hpp"

namespace hw {
namespace {

class Geos {
public:
    struct Destroy {
        GEOSContextHandle_t context;
        void operator()(GEOSGeometry* geometry) const { GEOSGeom_destroy_r(context, geometry); }
    };
    using Geometry = std::unique_ptr<GEOSGeometry, Destroy>;

    Geos() : context_(GEOS_init_r()) {}
    ~Geos() { GEOS_finish_r(context_); }
    Geos(const Geos&) = delete;
    Geos& operator=(const Geos&) = delete;

    /// Null if nothing can be made of it.
    Geometry valid(const Polygon& polygon) const {
        std::vector<GEOSGeometry*> rings;
        for (std::size_t i = 0; i < polygon.ringEnds.size(); ++i) {
            std::vector<glm::dvec2> closed(polygon.ring(i).begin(), polygon.ring(i).end());
            if (closed.size() < 3) continue;
            closed.push_back(closed.front());
            GEOSGeometry* ring = GEOSGeom_createLinearRing_r(
                context_, GEOSCoordSeq_copyFromBuffer_r(context_, &closed[0].x, closed.size(), 0, 0));
            if (ring != nullptr) rings.push_back(ring);
        }
        if (rings.empty()) return own(nullptr);
        Geometry made = own(GEOSGeom_createPolygon_r(context_, rings[0], rings.data() + 1, rings.size() - 1));
        if (!made || GEOSisValid_r(context_, made.get()) == 1) return made;
        return own(GEOSMakeValid_r(context_, made.get()));
    }

    /// The polygons within `geometry`, each with its outer ring anticlockwise and its holes clockwise.
    void collect(const GEOSGeometry* geometry, std::vector<Polygon>& polygons) const {
        if (geometry == nullptr || GEOSisEmpty_r(context_, geometry) != 0) return;
        const int type = GEOSGeomTypeId_r(context_, geometry);
        if (type == GEOS_POLYGON) {
            Polygon& polygon = polygons.emplace_back();
            addRing(GEOSGetExteriorRing_r(context_, geometry), true, polygon);
            for (int i = 0; i < GEOSGetNumInteriorRings_r(context_, geometry); ++i) {
                addRing(GEOSGetInteriorRingN_r(context_, geometry, i), false, polygon);
            }
        } else if (type == GEOS_MULTIPOLYGON || type == GEOS_GEOMETRYCOLLECTION) {
            for (int i = 0; i < GEOSGetNumGeometries_r(context_, geometry); ++i) {
                collect(GEOSGetGeometryN_r(context_, geometry, i), polygons);
            }
        }
    }

    Geometry constrainedTriangles(const Geometry& geometry) const {
        return own(GEOSConstrainedDelaunayTriangulation_r(context_, geometry.get()));
    }
    Geometry freeTriangles(const Geometry& geometry) const {
        return own(GEOSDelaunayTriangulation_r(context_, geometry.get(), 0, 0));
    }
    Geometry densified(const Geometry& geometry, double spacing) const {
        return own(GEOSDensify_r(context_, geometry.get(), spacing));
    }

private:
    Geometry own(GEOSGeometry* geometry) const { return {geometry, Destroy{context_}}; }

    void addRing(const GEOSGeometry* ring, bool outer, Polygon& polygon) const {
        const GEOSCoordSequence* sequence = GEOSGeom_getCoordSeq_r(context_, ring);
        unsigned size = 0;
        GEOSCoordSeq_getSize_r(context_, sequence, &size);
        if (size < 4) return;
        std::vector<glm::dvec2> points(size);
        GEOSCoordSeq_copyToBuffer_r(context_, sequence, &points[0].x, 0, 0);
        points.pop_back();
        if ((signedArea(points) > 0) != outer) std::ranges::reverse(points);
        polygon.points.insert(polygon.points.end(), points.begin(), points.end());
        polygon.endRing();
    }

    GEOSContextHandle_t context_;
};

Polygon joined(const Geos& geos, const Geos::Geometry& geometry) {
    std::vector<Polygon> pieces;
    geos.collect(geometry.get(), pieces);
    Polygon all;
    for (const Polygon& piece : pieces) {
        for (const std::uint32_t end : piece.ringEnds) all.ringEnds.push_back(end + all.points.size());
        all.points.insert(all.points.end(), piece.points.begin(), piece.points.end());
    }
    return all;
}

}  // namespace

void repairAndTriangulate(Polygon& polygon, std::vector<std::uint32_t>& triangles) {
    triangles.clear();
    const Geos geos;
    Geos::Geometry valid = geos.valid(polygon);
    polygon = joined(geos, valid);
    if (polygon.points.empty()) return;

    std::vector<Polygon> faces;
    geos.collect(geos.constrainedTriangles(valid).get(), faces);
    double covered = 0;
    for (const Polygon& face : faces) covered += face.area();
    if (std::abs(covered - polygon.area()) > 1e-6 * polygon.area()) {
        // GEOS 3.11 fails on some layouts of holes. Free triangles follow an outline whose points are close together.
        faces.clear();
        if (Geos::Geometry dense = geos.densified(valid, polygon.perimeter() / 200)) valid = std::move(dense);
        polygon = joined(geos, valid);
        geos.collect(geos.freeTriangles(valid).get(), faces);
        std::erase_if(faces, [&](const Polygon& face) {
            return !polygon.contains((face.points[0] + face.points[1] + face.points[2]) / 3.0);
        });
    }

    std::map<std::pair<double, double>, std::uint32_t> indices;
    for (std::uint32_t i = 0; i < polygon.points.size(); ++i) indices[{polygon.points[i].x, polygon.points[i].y}] = i;
    for (const Polygon& face : faces) {
        if (face.points.size() != 3) continue;
        for (const glm::dvec2& point : face.points) triangles.push_back(indices[{point.x, point.y}]);
    }
}

}  // namespace hw
