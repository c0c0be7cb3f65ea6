#include "geo/gdal_guards.hpp"

#include <cpl_http.h>
#include <cpl_vsi_virtual.h>
#include <gdal_priv.h>

#include <algorithm>
#include <array>
#include <memory>
#include <string_view>

#include "geo/gdal_scope.hpp"
#include "geo/network.hpp"

namespace hw {
namespace {

constexpr const char* refusal = "the network is not allowed";

/// Passes reads on to a network file system if they are allowed. Everything else fails.
class GuardedFileSystem : public VSIFilesystemHandler {
public:
    explicit GuardedFileSystem(std::shared_ptr<VSIFilesystemHandler> real) : real_(std::move(real)) {}

    VSIVirtualHandle* Open(const char* name, const char* access, bool setError, CSLConstList options) override {
        return allowed() ? real_->Open(name, access, setError, options) : nullptr;
    }
    int Stat(const char* name, VSIStatBufL* status, int flags) override {
        return allowed() ? real_->Stat(name, status, flags) : -1;
    }
    char** ReadDirEx(const char* name, int most) override { return allowed() ? real_->ReadDirEx(name, most) : nullptr; }
    char** ReadDir(const char* name) override { return ReadDirEx(name, 0); }
    int HasOptimizedReadMultiRange(const char* name) override { return real_->HasOptimizedReadMultiRange(name); }
    bool IsLocal(const char* /*name*/) override { return false; }

private:
    bool allowed() const {
        if (real_ && GdalScope::askForNetwork()) return true;
        errno = EACCES;
        return false;
    }

    std::shared_ptr<VSIFilesystemHandler> real_;
};

CPLHTTPResult* guardFetch(const char* /*url*/, CSLConstList options, GDALProgressFunc /*progress*/,
                          void* /*progressData*/, CPLHTTPFetchWriteFunc /*write*/, void* /*writeData*/,
                          void* /*userData*/) {
    const bool onlyCloses = CSLFetchNameValue(options, "CLOSE_PERSISTENT") != nullptr;
    if (onlyCloses || GdalScope::askForNetwork()) return nullptr;  // GDAL then carries on as usual
    auto* result = static_cast<CPLHTTPResult*>(CPLCalloc(1, sizeof(CPLHTTPResult)));
    result->nStatus = 1;
    result->pszErrBuf = CPLStrdup(refusal);
    return result;
}

bool isMapService(GDALOpenInfo* info) {
    return std::ranges::any_of(std::array{"WMS", "WMTS", "WCS"}, [&](const char* name) {
        const GDALDriver* driver = GetGDALDriverManager()->GetDriverByName(name);
        return driver != nullptr && driver->pfnIdentify != nullptr && driver->pfnIdentify(info) > 0;
    });
}

/// The first driver that GDAL tries, for nested datasets too. Its error ends the search.
GDALDataset* guardOpen(GDALOpenInfo* info) {
    if ((isAddress(info->pszFilename) || isMapService(info)) && !GdalScope::askForNetwork()) {
        CPLError(CE_Failure, CPLE_OpenFailed, "%s", refusal);
    }
    return nullptr;
}

}  // namespace

void guardTransfers() {
    CPLHTTPSetFetchCallback(guardFetch, nullptr);

    constexpr std::array<std::string_view, 8> local = {"/vsimem/", "/vsizip/",     "/vsigzip/",   "/vsitar/",
                                                       "/vsi7z/",  "/vsisubfile/", "/vsisparse/", "/vsirar/"};
    const CPLStringList prefixes(VSIGetFileSystemsPrefixes());
    for (int i = 0; i < prefixes.size(); ++i) {
        const std::string prefix = prefixes[i];
        if (std::ranges::find(local, prefix) != local.end() || prefix == "/vsicrypt/") continue;
        if (prefix.starts_with("/vsistdin")) continue;  // two names for one handler, replaced below
        std::shared_ptr<VSIFilesystemHandler> real(VSIFileManager::GetHandler(prefix.c_str()));
        if (prefix.starts_with("/vsistdout")) real.reset();
        VSIFileManager::InstallHandler(prefix, new GuardedFileSystem(real));
        // A second name, which GDAL does not list.
        if (prefix == "/vsicurl/") VSIFileManager::InstallHandler("/vsicurl?", new GuardedFileSystem(real));
    }
    // A file that names standard input would wait for it.
    const std::unique_ptr<VSIFilesystemHandler> input(VSIFileManager::GetHandler("/vsistdin/"));
    for (const char* prefix : {"/vsistdin/", "/vsistdin?"}) {
        VSIFileManager::InstallHandler(prefix, new GuardedFileSystem(nullptr));
    }
}

void registerGuardedDrivers() {
    GDALAllRegister();
    GDALDriverManager& manager = *GetGDALDriverManager();
    std::vector<GDALDriver*> drivers;
    while (manager.GetDriverCount() > 0) {
        drivers.push_back(manager.GetDriver(manager.GetDriverCount() - 1));
        manager.DeregisterDriver(drivers.back());
    }
    std::ranges::reverse(drivers);

    auto* guard = new GDALDriver;
    guard->SetDescription("NetworkGuard");
    guard->SetMetadataItem(GDAL_DCAP_RASTER, "YES");
    guard->SetMetadataItem(GDAL_DCAP_VECTOR, "YES");
    guard->pfnOpen = guardOpen;
    manager.RegisterDriver(guard);

    // The XML drivers among these fetch schemas and entities through their parser.
    constexpr std::array<std::string_view, 17> barred = {
        "GPSBabel",  "PostgreSQL", "PostGISRaster", "MySQL", "MSSQLSpatial", "ODBC",  "PGeo", "OGR_OGDI",  "OCI",
        "GeoRaster", "HANA",       "MongoDBv3",     "IDB",   "TileDB",       "GMLAS", "NAS",  "Interlis 2"};
    for (GDALDriver* driver : drivers) {
        if (std::ranges::find(barred, driver->GetDescription()) == barred.end()) {
            manager.RegisterDriver(driver);
        } else {
            GDALDestroyDriver(driver);
        }
    }
}

}  // namespace hw
