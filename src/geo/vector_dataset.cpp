#include "geo/vector_dataset.hpp"

#include <fmt/core.h>
#include <ogrsf_frmts.h>

#include <array>
#include <fstream>

#include "core/text.hpp"
#include "geo/netcdf_drivers.hpp"

namespace hw {
namespace {

constexpr std::uintmax_t mostWideTextBytes = 1 << 30;

/// GDAL's own settings take a closed way that is only a building's part, a bridge or a pier for a line.
/// Version 3.6 overlooks any tag in the first list that is longer than the last.
constexpr std::string_view osmSettings =
    "closed_ways_are_polygons=building,building:part,man_made=pier,man_made=bridge\n"
    "[points]\nattributes=name\n[lines]\n[multilinestrings]\n[other_relations]\n"
    "[multipolygons]\nosm_id=yes\nall_tags=yes\nignore=created_by,converted_by,source,note,fixme,FIXME\n";

bool isUtf16(const std::filesystem::path& file) {
    std::error_code error;
    std::string mark(2, '\0');
    if (std::filesystem::is_regular_file(file, error)) std::ifstream(file, std::ios::binary).read(mark.data(), 2);
    return mark == "\xFF\xFE" || mark == "\xFE\xFF";
}

}  // namespace

VectorDataset::MemoryFile::MemoryFile(const std::string& name, std::string text)
    : path_(fmt::format("/vsimem/{}/{}", static_cast<const void*>(this), name)), text_(std::move(text)) {
    VSIFCloseL(VSIFileFromMemBuffer(path_.c_str(), reinterpret_cast<GByte*>(text_.data()), text_.size(), FALSE));
}

VectorDataset::MemoryFile::~MemoryFile() {
    VSIUnlink(path_.c_str());
}

VectorDataset::VectorDataset(const std::filesystem::path& file, GdalScope& scope)
    : netcdfLock_(mayUseNetcdf(file)), settings_("osm.ini", std::string(osmSettings)) {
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

bool isOsm(GDALDataset& dataset) {
    return std::string_view(dataset.GetDriverName()) == "OSM";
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

}  // namespace hw
