#include "geo/gdal_scope.hpp"

#include <fmt/core.h>
#include <gdal_pam.h>
#include <ogr_srs_api.h>

#include <algorithm>
#include <mutex>

#include "geo/gdal_guards.hpp"
#include "geo/network.hpp"

namespace hw {
namespace {

constexpr GIntBig blockCacheBytes = GIntBig{64} << 20;
constexpr std::size_t longestError = 300;

// GDAL's hooks are process-wide and carry no context, so this is how they find the caller.
thread_local GdalScope* innermost = nullptr;

void setDefault(const char* option, const char* value) {
    if (CPLGetConfigOption(option, nullptr) == nullptr) CPLSetConfigOption(option, value);
}

void setUp() {
    CPLSetErrorHandler(CPLQuietErrorHandler);
    OSRSetPROJEnableNetwork(FALSE);
    CPLSetConfigOption("GDAL_VRT_ENABLE_PYTHON", "NO");
    CPLSetConfigOption("VRT_SHARED_SOURCE", "NO");  // shared sources are not safe across threads
    CPLSetConfigOption("GDAL_ENABLE_WMS_CACHE", "NO");
    CPLSetConfigOption("CPL_VSIL_GZIP_WRITE_PROPERTIES", "NO");
    CPLSetConfigOption("GTIFF_REPORT_COMPD_CS", "YES");
    CPLSetConfigOption("GDAL_ERROR_ON_LIBJPEG_WARNING", "YES");  // or a cut JPEG reads as grey
    setDefault("GDAL_HTTP_TIMEOUT", "4");
    std::error_code error;
    const auto temporary = std::filesystem::temp_directory_path(error);
    if (!error) setDefault("CPL_TMPDIR", temporary.c_str());  // GDAL's own choice is the current folder
    if (CPLGetConfigOption("GDAL_CACHEMAX", nullptr) == nullptr) GDALSetCacheMax64(blockCacheBytes);
    guardTransfers();
}

void setUpOnce() {
    static std::once_flag once;
    std::call_once(once, setUp);
}

void CPL_STDCALL keepFirstError(CPLErr severity, CPLErrorNum /*number*/, const char* message) {
    auto& error = *static_cast<std::string*>(CPLGetErrorHandlerUserData());
    if (severity < CE_Failure || !error.empty()) return;
    error = std::string_view(message).substr(0, longestError);
    std::ranges::replace_if(
        error, [](unsigned char c) { return c < ' '; }, ' ');
    error.erase(error.find_last_not_of(". ") + 1);
    if (error.empty()) error = "no reason given";
}

}  // namespace

void CloseDataset::operator()(GDALDataset* dataset) const {
    GDALClose(dataset);
}

GdalScope::GdalScope(bool allowNetwork) : outer_(innermost), allowNetwork_(allowNetwork) {
    setUpOnce();
    CPLPushErrorHandlerEx(keepFirstError, &error_);
    innermost = this;
}

GdalScope::~GdalScope() {
    innermost = outer_;
    CPLPopErrorHandler();
}

void GdalScope::registerDrivers() {
    static std::once_flag once;
    setUpOnce();
    std::call_once(once, registerGuardedDrivers);
}

Dataset GdalScope::tryOpen(const std::filesystem::path& file, DatasetKind kind, const char* const* openOptions) {
    registerDrivers();
    clear();
    std::error_code ignored;
    if (std::filesystem::is_other(file, ignored)) {  // opening a pipe would wait for ever
        error_ = "it is not a file";
        return nullptr;
    }
    CPLStringList options(CSLDuplicate(openOptions));
    if (kind == DatasetKind::Vector) options.AddString("@WRITE_GFS=NO");
    const unsigned flags = GDAL_OF_VERBOSE_ERROR | (kind == DatasetKind::Raster ? GDAL_OF_RASTER : GDAL_OF_VECTOR);
    Dataset dataset(GDALDataset::Open(file.c_str(), flags, nullptr, options.List()));
    if (!dataset) return nullptr;
    // Turning .aux.xml files off altogether would also lose the positions that they hold.
    if (auto* pam = dynamic_cast<GDALPamDataset*>(dataset.get())) pam->SetPamFlags(pam->GetPamFlags() | GPF_NOSAVE);
    error_.clear();
    return dataset;
}

Dataset GdalScope::open(const std::filesystem::path& file, DatasetKind kind, const char* const* openOptions) {
    if (auto dataset = tryOpen(file, kind, openOptions)) return dataset;
    std::error_code ignored;
    if (!networkWanted_ && !isAddress(file) && !file.string().starts_with("/vsi")) {
        if (!std::filesystem::exists(file, ignored)) throw InputError(file, "there is no such file. Check the path.");
        if (std::filesystem::file_size(file, ignored) == 0) {
            throw InputError(file, "the file is empty. Copy or export it again.");
        }
    }
    if (kind == DatasetKind::Raster) {
        fail(file, "it cannot be read as a raster", "Give a whole GeoTIFF, or another raster that GDAL reads.");
    }
    fail(file, "it cannot be read as vector data", "Give a whole GeoPackage, or another vector file that GDAL reads.");
}

void GdalScope::clear() {
    error_.clear();
    networkWanted_ = false;
}

void GdalScope::fail(const std::filesystem::path& file, const std::string& problem, const std::string& advice) const {
    if (networkRefused()) throw NetworkRefused(file);
    throw InputError(file, fmt::format("{}{}. {}", problem, failed() ? " (" + error_ + ")" : "", advice));
}

bool GdalScope::askForNetwork() {
    if (innermost == nullptr) return false;
    innermost->networkWanted_ = true;
    return innermost->allowNetwork_;
}

}  // namespace hw
