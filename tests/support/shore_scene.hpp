#pragma once

#include <fmt/core.h>

#include <atomic>
#include <cmath>

#include "city/read_buildings.hpp"
#include "scene/scene.hpp"
#include "support/temp_folder.hpp"

namespace hw::test {

/// A square kilometre whose south-west corner is 36.144718 N, 75 W. Positions below are metres from that corner.
inline const glm::dvec2 shoreCorner(500000, 4000000);

inline glm::dvec3 onShore(double x, double y, double z = 0) {
    return {shoreCorner + glm::dvec2(x, y), z};
}

/// A beach that rises 1 in 50 to the east and passes zero at x = 400, with a cone 100 m high and wide at 800, 850.
class ShoreTerrain : public Terrain {
public:
    Box2 bounds() const override { return {shoreCorner, shoreCorner + 1000.0}; }
    Lattice lattice() const override { return {shoreCorner, 1}; }
    std::optional<double> heightAt(glm::dvec2 point) const override {
        if (!bounds().contains(point)) return std::nullopt;
        point -= shoreCorner;
        return (point.x - 400) / 50 + std::max(0.0, 100 - glm::distance(point, {800, 850}));
    }
    std::vector<float> sample(const SampleGrid& grid) const override {
        std::vector<float> heights;
        for (int row = 0; row < grid.rows; ++row) {
            for (int column = 0; column < grid.columns; ++column) {
                heights.push_back(static_cast<float>(heightAt(grid.point(column, row)).value_or(NAN)));
            }
        }
        return heights;
    }
};

/// A level sea over the beach west of x = 650, with steps 600 s apart.
class ShoreSea : public FloodSource {
public:
    explicit ShoreSea(std::vector<float> levels) : levels_(std::move(levels)) {
        for (std::size_t step = 0; step < levels_.size(); ++step)
            info_.times.push_back(600.0 * static_cast<double>(step));
    }
    const FloodInfo& info() const override { return info_; }
    Mesh readMesh() const override {
        return {{onShore(0, 0), onShore(650, 0), onShore(650, 1000), onShore(0, 1000)},
                {-8, 5, 5, -8},
                {{0, 1, 2}, {0, 2, 3}}};
    }
    StepValues readStep(std::size_t step) const override {
        ++reads_;
        return {{levels_.at(step), NAN, NAN, levels_.at(step)}};
    }
    int reads() const { return reads_; }

private:
    FloodInfo info_;
    std::vector<float> levels_;
    mutable std::atomic<int> reads_ = 0;
};

/// Building 0 is the Custom House, 60 m tall on x 700 to 740, y 400 to 600. Building 1 is a shed on 900 to 910, 100 to
/// 110.
inline Buildings shoreBuildings(const Scene& scene) {
    const auto feature = [](const char* properties, glm::dvec2 a, glm::dvec2 b) {
        return fmt::format(
            R"({{"type": "Feature", "properties": {{{0}}}, "geometry": {{"type": "Polygon", "coordinates":
            [[[{1}, {2}], [{3}, {2}], [{3}, {4}], [{1}, {4}], [{1}, {2}]]]}}}})",
            properties, a.x, a.y, b.x, b.y);
    };
    const TempFolder folder;
    BuildingSource source;
    source.crs = scene.crs;
    source.files = {folder.write(
        "town.geojson",
        fmt::format(R"({{"type": "FeatureCollection", "features": [{}, {}]}})",
                    feature(R"("name": "Custom House", "address": "1 Quay Street", "height": 60)", onShore(700, 400),
                            onShore(740, 600)),
                    feature(R"("address": "9 Hill Road", "height": 4)", onShore(900, 100), onShore(910, 110))))};
    const BuildingSite site{scene.crs, scene.bounds, [&](glm::dvec2 point) { return scene.terrain->heightAt(point); }};
    return readBuildings(source, site, {}, *scene.reporter);
}

/// The sea stands at 0, 1, 3, 2 and 0.5 m. No step has been read.
inline std::shared_ptr<Scene> shoreScene() {
    auto scene = std::make_shared<Scene>();
    scene->name = "Shore";
    scene->crs = Crs::parse("EPSG:32618");
    scene->reporter = std::make_shared<Reporter>();
    scene->terrain = std::make_shared<ShoreTerrain>();
    scene->bounds = scene->terrain->bounds();
    auto sea = std::make_unique<ShoreSea>(std::vector<float>{0, 1, 3, 2, 0.5});
    PlacedMesh placed{sea->readMesh()};
    scene->flood = std::make_shared<Flood>(std::move(sea), std::move(placed));
    scene->buildings = std::make_shared<Buildings>(shoreBuildings(*scene));
    scene->places = {
        {"Slipway", onShore(420, 200)}, {"Back Lane", onShore(750, 500), 20}, {"Beacon", onShore(800, 850)}};
    return scene;
}

inline int stepsRead(const Scene& scene) {
    return dynamic_cast<const ShoreSea&>(scene.flood->source()).reads();
}

}  // namespace hw::test
