#include "ground/made_raster.hpp"

#include <ogr_spatialref.h>

#include <fstream>
#include <stdexcept>

#include "geo/gdal_scope.hpp"
#include "support/temp_folder.hpp"

namespace hw::test {

std::filesystem::path MadeRaster::write(const std::filesystem::path& file) const {
    const GdalScope scope;
    GdalScope::registerDrivers();
    const auto require = [&](bool done) {
        if (!done) throw std::runtime_error("cannot write " + file.string() + ": " + scope.error());
    };
    GDALDriverManager& drivers = *GetGDALDriverManager();
    const Dataset memory(drivers.GetDriverByName("MEM")->Create("", size.x, size.y, bands, type, nullptr));
    auto t = transform;
    if (t[1] != 0) memory->SetGeoTransform(t.data());
    OGRSpatialReference reference;
    reference.SetAxisMappingStrategy(OAMS_TRADITIONAL_GIS_ORDER);
    if (!crs.empty() && reference.SetFromUserInput(crs.c_str()) == OGRERR_NONE) memory->SetSpatialRef(&reference);
    std::vector<double> row(size.x);
    for (int band = 0; band < bands; ++band) {
        for (int y = 0; y < size.y; ++y) {
            for (int x = 0; x < size.x; ++x) {
                row[x] = value({t[0] + (x + 0.5) * t[1] + (y + 0.5) * t[2], t[3] + (x + 0.5) * t[4] + (y + 0.5) * t[5]},
                               band);
            }
            require(memory->GetRasterBand(band + 1)->RasterIO(GF_Write, 0, y, size.x, 1, row.data(), size.x, 1,
                                                              GDT_Float64, 0, 0, nullptr) == CE_None);
        }
    }
    if (adjust) adjust(*memory);
    CPLStringList list;
    for (const std::string& option : options) list.AddString(option.c_str());
    const Dataset copy(drivers.GetDriverByName(driver.c_str())
                           ->CreateCopy(file.c_str(), memory.get(), FALSE, list.List(), nullptr, nullptr));
    require(copy != nullptr);
    if (!overviews.empty()) {
        auto factors = overviews;
        require(GDALBuildOverviews(copy.get(), "AVERAGE", static_cast<int>(factors.size()), factors.data(), 0, nullptr,
                                   nullptr, nullptr) == CE_None);
    }
    return file;
}

std::string MadeRaster::bytes() const {
    const TempFolder folder;
    std::ifstream in(write(folder / "raster"), std::ios::binary);
    return {std::istreambuf_iterator<char>(in), {}};
}

}  // namespace hw::test
