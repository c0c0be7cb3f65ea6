#include "town.hpp"

#include <fmt/core.h>
#include <gdal_priv.h>
#include <gdal_utils.h>

#include "geo/gdal_scope.hpp"

namespace hw::test {

std::string ring(double west, double south, double east, double north) {
    return fmt::format("({0} {1},{2} {1},{2} {3},{0} {3},{0} {1})", west, south, east, north);
}

std::string rectangle(double west, double south, double east, double north) {
    return "\"POLYGON(" + ring(west, south, east, north) + ")\"";
}

Measures::Measures(const BuildingMesh& mesh) : triangles(mesh.indices.size() / 3) {
    for (std::size_t i = 0; i < mesh.indices.size(); i += 3) {
        std::array<glm::dvec3, 3> p;
        for (std::size_t k = 0; k < 3; ++k) {
            p[k] = mesh.origin + glm::dvec3(mesh.vertices.at(mesh.indices[i + k]).position);
            bounds.add(p[k]);
        }
        const glm::dvec3 area = glm::cross(p[1] - p[0], p[2] - p[0]) / 2.0;
        (area.z > 0 ? roofArea : undersideArea) += std::abs(area.z);
        if (std::abs(area.z) < 1e-4 * glm::length(area)) wallArea += glm::length(area);
        volumeAboveZero += area.z * (p[0].z + p[1].z + p[2].z) / 3;
        const auto& n = mesh.vertices[mesh.indices[i]].normal;
        if (glm::length(area) < 0.01) continue;
        worstNormal = std::min(worstNormal, glm::dot(glm::normalize(area), glm::dvec3(n[0], n[1], n[2]) / 127.0));
    }
}

Town::Town() : site{Crs::parse("EPSG:32618"), {}, [](glm::dvec2) { return 0.0; }, "level"} {}

std::filesystem::path Town::add(const std::string& csv, const std::string& name,
                                const std::vector<std::string>& options) {
    GdalScope scope;
    const std::array<const char*, 3> openOptions{"AUTODETECT_TYPE=YES", "KEEP_GEOM_COLUMNS=NO", nullptr};
    const Dataset text = scope.open(folder.write("rows.csv", csv), DatasetKind::Vector, openOptions.data());
    CPLStringList arguments;
    for (const std::string& option : options) arguments.AddString(option.c_str());
    GDALVectorTranslateOptions* parsed = GDALVectorTranslateOptionsNew(arguments.List(), nullptr);
    GDALDatasetH input = text.get();
    std::filesystem::path path = folder / name;
    GDALClose(GDALVectorTranslate(path.c_str(), nullptr, 1, &input, parsed, nullptr));
    GDALVectorTranslateOptionsFree(parsed);
    EXPECT_EQ(scope.error(), "");
    if (source.files.empty() || source.files.back() != path) source.files.push_back(path);
    return path;
}

Buildings Town::read() {
    Reporter reporter;
    Buildings buildings = readBuildings(source, site, cache, reporter);
    warnings = reporter.warnings();
    return buildings;
}

Buildings Town::read(const std::string& csv) {
    add(csv);
    return read();
}

std::string Town::refusal() {
    try {
        read();
    } catch (const InputError& error) {
        return error.what();
    }
    return "it was read";
}

BuildingMesh Town::exactMesh(const Buildings& buildings) {
    return buildings.mesh(footprint(buildings.bounds()).grown(1), 0.1);
}

double Town::roofAt(const Buildings& buildings, double x, double y) {
    const auto hit = buildings.raycast({{x, y, 1000}, {0, 0, -1}}, 2000);
    return hit ? 1000 - hit->distance : std::nan("");
}

Buildings::Description Town::at(const Buildings& buildings, double x, double y) {
    return buildings.describe(buildings.raycast({{x, y, 1000}, {0, 0, -1}}, 2000).value().building);
}

}  // namespace hw::test
