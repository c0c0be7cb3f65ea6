#pragma once

#include <gmock/gmock.h>

#include "city/read_buildings.hpp"
#include "core/error.hpp"
#include "support/temp_folder.hpp"

namespace hw::test {

/// A rectangle's ring in well-known text.
std::string ring(double west, double south, double east, double north);
/// A quoted polygon, for a CSV file.
std::string rectangle(double west, double south, double east, double north);

/// Sums over a mesh's triangles.
struct Measures {
    explicit Measures(const BuildingMesh& mesh);

    double roofArea = 0;       ///< of upward faces, seen from above
    double undersideArea = 0;  ///< of downward faces
    double wallArea = 0;
    double volumeAboveZero = 0;  ///< by the divergence theorem; floorless parts are closed at height 0
    double worstNormal = 1;      ///< the least cosine between a triangle's winding and its first vertex's normal
    std::size_t triangles = 0;
    Box3 bounds;
};

/// Writes buildings to files and reads them back, on level ground at height 0 unless a test changes `site`.
class Town : public testing::Test {
protected:
    Town();

    /// Converts CSV with a WKT column to the format of `name`'s extension, and adds it to the source.
    std::filesystem::path add(const std::string& csv, const std::string& name = "town.gpkg",
                              const std::vector<std::string>& options = {"-a_srs", "EPSG:32618"});
    Buildings read();
    Buildings read(const std::string& csv);
    /// The message of the InputError that reading gives.
    std::string refusal();

    static BuildingMesh exactMesh(const Buildings& buildings);
    /// The height of the highest surface at a place; NaN if there is none.
    static double roofAt(const Buildings& buildings, double x, double y);
    static Buildings::Description at(const Buildings& buildings, double x, double y);

    TempFolder folder;
    BuildingSource source;
    BuildingSite site;
    DiskCache cache;
    std::vector<std::string> warnings;  ///< of the last read
};

}  // namespace hw::test
