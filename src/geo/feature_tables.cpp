#include "geo/feature_tables.hpp"

#include <fmt/core.h>
#include <ogrsf_frmts.h>

#include <algorithm>

#include "core/error.hpp"
#include "core/text.hpp"
#include "geo/vector_dataset.hpp"

namespace hw {
namespace {

using Geometry = std::unique_ptr<OGRGeometry>;

struct Vertices : OGRDefaultConstGeometryVisitor {
    using OGRDefaultConstGeometryVisitor::visit;
    void visit(const OGRPoint* point) override {
        if (point->IsEmpty() == 0) all.emplace_back(point->getX(), point->getY());
    }

    std::vector<glm::dvec2> all;
};

std::vector<glm::dvec2> verticesOf(const OGRGeometry& geometry) {
    Vertices vertices;
    geometry.accept(&vertices);
    return std::move(vertices.all);
}

std::optional<Shape> shapeOf(const OGRGeometry* given) {
    if (given == nullptr || given->IsEmpty() != 0) return std::nullopt;
    if (wkbFlatten(given->getGeometryType()) == wkbPoint) return Shape{verticesOf(*given).at(0)};
    // What GEOS makes of an invalid outline is no fault of the file's.
    const GdalScope unheard;
    const Geometry geometry(given->getLinearGeometry());
    const std::vector<glm::dvec2> vertices = geometry ? verticesOf(*geometry) : std::vector<glm::dvec2>();
    if (vertices.empty()) return std::nullopt;

    OGRPoint centre;
    if (wkbFlatten(geometry->getGeometryType()) == wkbLineString) {
        geometry->toLineString()->Value(geometry->toLineString()->get_Length() / 2, &centre);
    } else if (geometry->Centroid(&centre) == OGRERR_NONE && geometry->getDimension() > 0 &&
               geometry->Intersects(&centre) == 0) {
        const Geometry inner(OGRGeometry::FromHandle(OGR_G_PointOnSurface(OGRGeometry::ToHandle(geometry.get()))));
        if (inner) centre = *inner->toPoint();
    }
    const Geometry hull(geometry->ConvexHull());
    return Shape{centre.IsEmpty() != 0 ? vertices[0] : verticesOf(centre)[0], hull ? verticesOf(*hull) : vertices};
}

std::vector<glm::dvec3> ownVerticesOf(const OGRGeometry& geometry) {
    struct : OGRDefaultConstGeometryVisitor {
        using OGRDefaultConstGeometryVisitor::visit;
        void visit(const OGRPoint* point) override {
            all.emplace_back(point->getX(), point->getY(), point->Is3D() != 0 ? point->getZ() : NAN);
        }
        std::vector<glm::dvec3> all;
    } vertices;
    if (geometry.getDimension() < 2) geometry.accept(&vertices);
    return std::move(vertices.all);
}

bool hasShapes(OGRLayer* layer) {
    return layer->GetGeomType() != wkbNone;
}

std::vector<OGRLayer*> chooseLayers(GDALDataset& dataset, const FeatureRequest& request) {
    if (isOsm(dataset)) {
        dataset.ExecuteSQL("SET interest_layers = points", nullptr, nullptr);
        OGRLayer* points = dataset.GetLayerByName("points");
        points->SetAttributeFilter("name IS NOT NULL");
        return {points};
    }
    std::vector<OGRLayer*> layers;
    std::vector<std::string> names;
    for (OGRLayer* layer : dataset.GetLayers()) {
        names.push_back(inQuotes(layer->GetName()));
        if (request.layer.empty() || lowercase(layer->GetName()) == lowercase(request.layer)) layers.push_back(layer);
    }
    if (!request.layer.empty()) {
        if (!layers.empty()) return layers;
        throw InputError(request.file, fmt::format("there is no layer {}. Set \"layer\" to {}.",
                                                   inQuotes(request.layer), listOf(names, "or")));
    }
    if (std::string_view(dataset.GetDriverName()) == "GPX") {
        OGRLayer* waypoints = dataset.GetLayerByName("waypoints");
        if (OGRFeatureUniquePtr(waypoints->GetNextFeature())) return {waypoints};
        return {dataset.GetLayerByName("routes"), dataset.GetLayerByName("tracks")};
    }
    if (std::ranges::any_of(layers, hasShapes)) std::erase_if(layers, std::not_fn(hasShapes));
    return layers;
}

std::string cellOf(const OGRFeature& feature, int field) {
    if (!feature.IsFieldSetAndNotNull(field)) return {};
    // With just three decimals, its point could be taken for a separator of thousands.
    if (feature.GetFieldDefnRef(field)->GetType() == OFTReal) {
        const std::string number = fmt::format("{}", feature.GetFieldAsDouble(field));
        return number.size() > 4 && number[number.size() - 4] == '.' ? number + '0' : number;
    }
    return std::string(trimmed(feature.GetFieldAsString(field)));
}

}  // namespace

std::vector<FeatureTable> readFeatureTables(const FeatureRequest& request, Reporter& reporter) {
    GdalScope scope(request.allowNetwork);
    const VectorDataset file(request.file, scope);
    const std::string_view driver = file.dataset().GetDriverName();
    const bool isSheet = driver == "XLSX" || driver == "ODS" || driver == "XLS";
    const std::string stage = "Reading " + printable(request.file.filename().string());
    std::vector<FeatureTable> tables;
    std::size_t rows = 0;
    for (OGRLayer* layer : chooseLayers(file.dataset(), request)) {
        FeatureTable table{layer->GetName(), crsOf(*layer), hasShapes(layer), {{}}};
        const OGRFeatureDefn& definition = *layer->GetLayerDefn();
        for (int i = 0; i < definition.GetFieldCount(); ++i)
            table.rows[0].cells.emplace_back(definition.GetFieldDefn(i)->GetNameRef());
        for (const OGRFeatureUniquePtr& feature : *layer) {
            if (++rows > request.mostRows) {
                throw InputError(request.file, fmt::format("it has over {} features. Keep those that matter, or name a "
                                                           "\"layer\" in the scene file.",
                                                           request.mostRows));
            }
            if (rows % 1024 == 0) reporter.progress(stage);
            FeatureTable::Row row{isSheet ? static_cast<std::size_t>(feature->GetFID()) : table.rows.size(),
                                  {},
                                  shapeOf(feature->GetGeometryRef())};
            if (row.shape && request.keepsVertices) row.shape->vertices = ownVerticesOf(*feature->GetGeometryRef());
            for (int i = 0; i < feature->GetFieldCount(); ++i) row.cells.push_back(cellOf(*feature, i));
            table.rows.push_back(std::move(row));
        }
        tables.push_back(std::move(table));
    }
    if (scope.failed()) scope.fail(request.file, "it is damaged or cut short", "Copy or export it again.");
    return tables;
}

std::optional<Shape> shapeOfWkt(const std::string& text) {
    const GdalScope scope;
    OGRGeometry* parsed = nullptr;
    OGRGeometryFactory::createFromWkt(text.c_str(), nullptr, &parsed);
    return shapeOf(Geometry(parsed).get());
}

std::string utf8FromWindows1252(const std::string& bytes) {
    const GdalScope scope;
    const std::unique_ptr<char, void (*)(void*)> text(CPLRecode(bytes.c_str(), "CP1252", CPL_ENC_UTF8), VSIFree);
    return text.get();
}

}  // namespace hw
