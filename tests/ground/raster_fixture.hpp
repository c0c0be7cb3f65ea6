#pragma once

#include <gmock/gmock.h>

#include <cmath>
#include <ostream>

#include "ground/made_raster.hpp"
#include "ground/raster_imagery.hpp"
#include "ground/raster_terrain.hpp"
#include "support/input_errors.hpp"
#include "support/temp_folder.hpp"

namespace hw {

inline std::ostream& operator<<(std::ostream& out, Rgba c) {
    return out << +c.r << "," << +c.g << "," << +c.b << "," << +c.a;
}

namespace test {

/// The south-west corner of a default MadeRaster, which is 200 m square.
inline const glm::dvec2 corner(500'000, 4'500'000);

inline double plane(glm::dvec2 point, int /*band*/ = 0) {
    return 3 + glm::dot(point - corner, glm::dvec2(1.0 / 64, -1.0 / 128));
}

inline auto constant(double value) {
    return [value](glm::dvec2, int) { return value; };
}

class RasterFixture : public testing::Test {
protected:
    std::filesystem::path write(const MadeRaster& raster, const std::string& extension = ".tif") {
        return raster.write(folder / (std::to_string(written_++) + extension));
    }
    std::shared_ptr<const Terrain> terrainOf(const LayerSource& source) const {
        return openRasterTerrain(source, utm, cache, reporter);
    }
    std::shared_ptr<const Imagery> imageryOf(const LayerSource& source) const {
        return openRasterImagery(source, utm, {corner, corner + 200.0}, cache, reporter);
    }
    /// At an offset from `corner`; NaN for no data.
    static double height(const Terrain& terrain, double east, double north) {
        return terrain.heightAt(corner + glm::dvec2(east, north)).value_or(NAN);
    }
    static Rgba colour(const Imagery& imagery, double east, double north, double spacing = 1) {
        return imagery.sample({corner + glm::dvec2(east, north), spacing, 1, 1})[0];
    }

    TempFolder folder;
    Crs utm = Crs::parse("EPSG:32618");
    DiskCache cache{folder / "cache", 1'000'000'000};
    std::shared_ptr<Reporter> reporter = std::make_shared<Reporter>();

private:
    int written_ = 0;
};

}  // namespace test
}  // namespace hw
