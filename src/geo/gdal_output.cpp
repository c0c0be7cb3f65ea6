#include "geo/gdal_output.hpp"

#include <fmt/core.h>
#include <gdal_priv.h>
#include <ogrsf_frmts.h>

#include <stdexcept>

#include "core/files.hpp"
#include "geo/gdal_scope.hpp"

namespace hw {

void writeWithGdal(const std::filesystem::path& path, GdalOutput output,
                   const std::function<bool(GDALDataset&)>& fill) {
    output.options.push_back(nullptr);
    writeAtomically(path, [&](const std::filesystem::path& temporary) {
        const GdalScope scope;
        GdalScope::registerDrivers();
        // Some drivers refuse a name that is taken, even by an empty file.
        std::filesystem::remove(temporary);
        Dataset dataset(GetGDALDriverManager()
                            ->GetDriverByName(output.driver)
                            ->Create(temporary.c_str(), output.size.x, output.size.y, output.bands,
                                     static_cast<GDALDataType>(output.type), output.options.data()));
        const bool filled = dataset && fill(*dataset);
        dataset.reset();  // a full disk may show only now
        if (!filled || scope.failed()) {
            throw std::runtime_error(fmt::format("{}: it could not be written ({}). Check that the disk has room.",
                                                 path.string(), scope.error()));
        }
    });
}

OGRLayer* createLayer(GDALDataset& dataset, const std::string& name, const Crs& crs, bool ofAreas,
                      const char* const* options) {
    OGRSpatialReference system;
    system.SetAxisMappingStrategy(OAMS_TRADITIONAL_GIS_ORDER);
    // With none, a GeoPackage would claim to be in degrees.
    system.SetFromUserInput(crs.known() ? crs.wkt().c_str() : R"(LOCAL_CS["Undefined Cartesian SRS",UNIT["metre",1]])");
    return dataset.CreateLayer(name.c_str(), &system, ofAreas ? wkbMultiPolygon : wkbPoint,
                               const_cast<char**>(options));
}

}  // namespace hw
