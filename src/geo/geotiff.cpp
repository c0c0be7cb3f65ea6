#include "geo/geotiff.hpp"

#include <fmt/core.h>
#include <gdal_priv.h>

#include <array>
#include <stdexcept>

#include "core/files.hpp"
#include "geo/gdal_scope.hpp"

namespace hw {

void writeGeoTiff(const std::filesystem::path& path, int width, int height, const std::vector<std::string>& bandNames,
                  std::span<const double> pixelInterleaved) {
    if (width < 1 || height < 1 || pixelInterleaved.size() != bandNames.size() * width * height) {
        throw std::invalid_argument("writeGeoTiff: the values do not match the size");
    }
    writeAtomically(path, [&](const std::filesystem::path& temporary) {
        const GdalScope scope;
        GdalScope::registerDrivers();
        const int bands = static_cast<int>(bandNames.size());
        const std::array<const char*, 2> options = {"BIGTIFF=IF_NEEDED", nullptr};
        Dataset dataset(GetGDALDriverManager()->GetDriverByName("GTiff")->Create(temporary.c_str(), width, height,
                                                                                 bands, GDT_Float64, options.data()));
        CPLErr result = CE_Failure;
        if (dataset) {
            for (int i = 0; i < bands; ++i) dataset->GetRasterBand(i + 1)->SetDescription(bandNames[i].c_str());
            const GSpacing pixelBytes = GSpacing{sizeof(double)} * bands;
            result = dataset->RasterIO(GF_Write, 0, 0, width, height, const_cast<double*>(pixelInterleaved.data()),
                                       width, height, GDT_Float64, bands, nullptr, pixelBytes, pixelBytes * width,
                                       sizeof(double), nullptr);
        }
        dataset.reset();  // a full disk may show only now
        if (result != CE_None || scope.failed()) {
            throw std::runtime_error(fmt::format("{}: it could not be written ({}). Check that the disk has room.",
                                                 path.string(), scope.error()));
        }
    });
}

}  // namespace hw
