#include <ogrsf_frmts.h>

#include "geo/gdal_scope.hpp"
#include "town.hpp"

namespace hw::test {
namespace {

class Manhattan : public Town {
protected:
    void SetUp() override {
        const char* shared = std::getenv("HIGHWATER_SHARED");
        const char* checkout = std::getenv("HIGHWATER_SOURCE");
        scene = shared != nullptr ? shared : std::string(checkout != nullptr ? checkout : ".") + "/../shared";
        scene /= "scenes/manhattan";
        if (!std::filesystem::exists(scene)) GTEST_SKIP() << "the shared data is absent";
    }

    std::filesystem::path scene;
};

TEST_F(Manhattan, RoofsCoverTheAreaThatOgrGives) {
    source.files = {scene / "buildings.gpkg"};
    GdalScope scope;
    const Dataset file = scope.open(source.files[0], DatasetKind::Vector);
    double area = 0;
    for (const auto& feature : file->GetLayerByName("parts"))
        area += feature->GetGeometryRef()->toMultiPolygon()->get_Area();
    const Buildings town = read();
    EXPECT_EQ(town.count(), 38155);
    const Measures measures(exactMesh(town));
    EXPECT_NEAR(measures.roofArea, area, 1e-5 * area);
    EXPECT_LT(measures.undersideArea, 1);
    EXPECT_TRUE(warnings.empty());
}

TEST_F(Manhattan, TheExtractHasItsLandmarks) {
    source.files = {scene / "downtown.osm.pbf"};
    const Buildings town = read();
    const Buildings::Description tower = town.describe(town.find("40 wall st", 1).at(0));
    EXPECT_NEAR(tower.bounds.max.z, 283, 3);
}

}  // namespace
}  // namespace hw::test
