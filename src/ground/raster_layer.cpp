#include "ground/raster_layer.hpp"

#include <algorithm>
#include <glm/matrix.hpp>

#include "geo/network.hpp"
#include "ground/mosaic.hpp"

namespace hw {

RasterExtent rasterExtent(const LayerSource& source) {
    RasterReader reader(source.allowNetwork);
    const std::vector<Mosaic> mosaics = openMosaics(source, reader);
    const Mosaic& finest = *std::ranges::min_element(mosaics, {}, [](const Mosaic& mosaic) {
        const double metresPerUnit = mosaic.crs.isGeographic() ? 1e5 : mosaic.crs.metresPerUnit();
        return std::pair(!mosaic.crs.known(), std::sqrt(std::abs(glm::determinant(mosaic.grid.axes))) * metresPerUnit);
    });
    RasterExtent extent{.crs = finest.crs};
    for (const Mosaic& mosaic : mosaics) extent.bounds.add(Transform(mosaic.crs, finest.crs)(mosaic.grid.bounds()));
    return extent;
}

RasterKind rasterKind(const std::filesystem::path& file) {
    try {
        const bool numbers = RasterReader(false).open(file).content == RasterInfo::Content::Numbers;
        return numbers ? RasterKind::Terrain : RasterKind::Imagery;
    } catch (const NetworkRefused&) {
        return RasterKind::Imagery;
    } catch (const InputError&) {
        return RasterKind::None;
    }
}

}  // namespace hw
