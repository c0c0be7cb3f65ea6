#include "geo/vector_file.hpp"

#include <fmt/core.h>
#include <ogrsf_frmts.h>

#include <algorithm>
#include <array>
#include <fstream>
#include <numeric>

#include "core/error.hpp"
#include "core/text.hpp"
#include "geo/gdal_scope.hpp"
#include "geo/vector_rows.hpp"

namespace hw {
namespace {

constexpr int featuresSampled = 5000;
constexpr std::uintmax_t mostWideTextBytes = 1 << 30;

/// GDAL's own settings take a closed way that is only a building's part, a bridge or a pier for a line.
/// Version 3.6 overlooks any tag in the first list that is longer than the last.
constexpr std::string_view osmSettings =
    "closed_ways_are_polygons=building,building:part,man_made=pier,man_made=bridge\n"
    "[points]\n[lines]\n[multilinestrings]\n[other_relations]\n"
    "[multipolygons]\nosm_id=yes\nall_tags=yes\nignore=created_by,converted_by,source,note,fixme,FIXME\n";

/// Text that GDAL can open by name.
class MemoryFile {
public:
    MemoryFile(const std::string& name, std::string text)
        : path_(fmt::format("/vsimem/{}/{}", static_cast<const void*>(this), name)), text_(std::move(text)) {
        VSIFCloseL(VSIFileFromMemBuffer(path_.c_str(), reinterpret_cast<GByte*>(text_.data()), text_.size(), FALSE));
    }
    ~MemoryFile() { VSIUnlink(path_.c_str()); }
    MemoryFile(const MemoryFile&) = delete;
    MemoryFile& operator=(const MemoryFile&) = delete;

    const std::string& path() const { return path_; }

private:
    std::string path_;
    std::string text_;
};

bool isUtf16(const std::filesystem::path& file) {
    std::error_code error;
    std::string mark(2, '\0');
    if (std::filesystem::is_regular_file(file, error)) std::ifstream(file, std::ios::binary).read(mark.data(), 2);
    return mark == "\xFF\xFE" || mark == "\xFE\xFF";
}

/// A dataset, and the files in memory that it reads from.
class VectorFile {
public:
    VectorFile(const std::filesystem::path& file, GdalScope& scope) {
        CPLStringList options;
        options.AddNameValue("@CONFIG_FILE", settings_.path().c_str());
        // OpenStreetMap's quick index needs rising ids, which a file saved by an editor does not have.
        if (file.extension() != ".pbf") options.AddNameValue("@USE_CUSTOM_INDEXING", "NO");
        if (isUtf16(file)) {
            utf8_.emplace(file.filename().string(), readTextFile(file, mostWideTextBytes));
            dataset_ = scope.tryOpen(utf8_->path(), DatasetKind::Vector, options.List());
        }
        if (!dataset_) dataset_ = scope.open(file, DatasetKind::Vector, options.List());
    }

    GDALDataset& dataset() const { return *dataset_; }

private:
    MemoryFile settings_{"osm.ini", std::string(osmSettings)};
    std::optional<MemoryFile> utf8_;
    Dataset dataset_;
};

bool isOsm(GDALDataset& dataset) {
    return std::string_view(dataset.GetDriverName()) == "OSM";
}

bool hasPolygons(OGRLayer& layer) {
    const OGRwkbGeometryType type = wkbFlatten(layer.GetGeomType());
    if (OGR_GT_IsSurface(type) != 0 || OGR_GT_IsSubClassOf(type, wkbMultiSurface) != 0) return true;
    if (type != wkbUnknown && type != wkbGeometryCollection) return false;
    bool found = false;
    for (int i = 0; i < featuresSampled && !found; ++i) {
        const OGRFeatureUniquePtr feature(layer.GetNextFeature());
        if (!feature) break;
        found = feature->GetGeometryRef() != nullptr && feature->GetGeometryRef()->getDimension() == 2;
    }
    layer.ResetReading();
    return found;
}

std::vector<OGRLayer*> polygonLayers(GDALDataset& dataset) {
    if (isOsm(dataset)) return {dataset.GetLayerByName("multipolygons")};
    std::vector<OGRLayer*> layers;
    for (OGRLayer* layer : dataset.GetLayers()) {
        if (hasPolygons(*layer)) layers.push_back(layer);
    }
    return layers;
}

OGRLayer& chooseLayer(GDALDataset& dataset, const PolygonRequest& request) {
    if (!request.layer.empty()) {
        if (OGRLayer* named = dataset.GetLayerByName(request.layer.c_str())) return *named;
    } else if (dataset.GetLayerCount() == 1) {
        return *dataset.GetLayer(0);
    }
    const std::vector<OGRLayer*> layers = polygonLayers(dataset);
    if (layers.empty()) throw InputError(request.file, "it holds no polygons. Give a file of outlines.");
    std::vector<std::string> names;
    names.reserve(layers.size());
    for (OGRLayer* layer : layers) names.push_back(inQuotes(layer->GetName()));
    if (!request.layer.empty()) {
        throw InputError(request.file, fmt::format("there is no layer {}. Set \"layer\" to {}.",
                                                   inQuotes(request.layer), listOf(names, "or")));
    }
    if (layers.size() == 1) return *layers[0];
    for (const std::string& hint : request.layerHints) {
        const auto hinted = [&](OGRLayer* layer) {
            return lowercase(layer->GetName()).find(hint) != std::string::npos;
        };
        if (std::ranges::count_if(layers, hinted) == 1) return **std::ranges::find_if(layers, hinted);
    }
    throw InputError(
        request.file,
        fmt::format("it has several layers of polygons. Set \"layer\" in a scene file to {}.", listOf(names, "or")));
}

Crs crsOf(OGRLayer& layer) {
    const OGRSpatialReference* reference = layer.GetSpatialRef();
    if (reference == nullptr || (reference->IsProjected() == 0 && reference->IsGeographic() == 0)) return {};
    // How a GeoPackage says that it has none.
    if (reference->GetName() != nullptr && lowercase(reference->GetName()).starts_with("undefined")) return {};
    char* wkt = nullptr;
    const std::array<const char*, 2> options{"FORMAT=WKT2_2019", nullptr};
    reference->exportToWkt(&wkt, options.data());
    const std::unique_ptr<char, void (*)(void*)> owned(wkt, VSIFree);
    return wkt == nullptr ? Crs() : Crs::parse(wkt);
}

/// Reading everything in bulk is quicker than a filter, unless most of it would be thrown away.
bool filterIfWorthwhile(OGRLayer& layer, const Box2& area) {
    OGREnvelope envelope;
    if (layer.TestCapability(OLCFastGetExtent) == 0 || layer.GetExtent(&envelope, FALSE) != OGRERR_NONE) return false;
    const Box2 extent{{envelope.MinX, envelope.MinY}, {envelope.MaxX, envelope.MaxY}};
    const Box2 shared = extent.intersection(area);
    if (shared.empty() || shared.size().x * shared.size().y >= extent.size().x * extent.size().y / 4) return false;
    layer.SetSpatialFilterRect(area.min.x, area.min.y, area.max.x, area.max.y);
    return true;
}

}  // namespace

bool holdsPolygons(const std::filesystem::path& file) {
    GdalScope scope;
    try {
        return !polygonLayers(VectorFile(file, scope).dataset()).empty();
    } catch (const InputError&) {
        return false;
    }
}

PolygonLayer readPolygons(const PolygonRequest& request, PolygonTable& table, Reporter& reporter) {
    GdalScope scope(request.allowNetwork);
    const VectorFile file(request.file, scope);
    if (isOsm(file.dataset())) file.dataset().ExecuteSQL("SET interest_layers = multipolygons", nullptr, nullptr);
    OGRLayer& layer = chooseLayer(file.dataset(), request);

    PolygonLayer read{layer.GetName(), crsOf(layer), layer.GetFIDColumn()};
    for (int i = 0; i < layer.GetLayerDefn()->GetFieldCount(); ++i) {
        const char* name = layer.GetLayerDefn()->GetFieldDefn(i)->GetNameRef();
        read.tagged = read.tagged || isTagField(name);
        if (!isTagField(name)) read.keys.push_back(table.keyOf(name));
    }
    scope.clear();
    const bool filtered = request.area && filterIfWorthwhile(layer, request.area(read.crs));
    const GIntBig expected = !filtered && layer.TestCapability(OLCFastFeatureCount) != 0 ? layer.GetFeatureCount() : -1;
    table.reserve(std::clamp<GIntBig>(expected, 0, 2'000'000));

    const std::size_t before = table.size();
    const std::string stage = "Reading " + printable(request.file.filename().string());
    const auto check = [&] {
        // GEOS complains of invalid outlines, which are repaired later.
        if (scope.error().find("Exception") != std::string::npos) scope.clear();
        if (scope.failed()) scope.fail(request.file, "it is damaged or cut short", "Copy or export it again.");
        if (table.full()) {
            throw InputError(request.file,
                             "it has over 400 million points or 2 GB of attributes. Clip it to the area.");
        }
        reporter.progress(stage, expected > 0 ? std::min(1.0, double(table.size() - before) / double(expected)) : -1);
    };
    const std::size_t guessedBefore = table.guessedTexts();
    readRows(layer, filtered, table, check);
    check();
    read.guessedEncoding = table.guessedTexts() > guessedBefore;
    if (read.tagged) {
        read.keys.resize(table.keys().size());
        std::iota(read.keys.begin(), read.keys.end(), 0);
    }
    return read;
}

}  // namespace hw
