#pragma once

#include "geo/feature_tables.hpp"
#include "scene/scene_file.hpp"

namespace hw {

/// The places of one table, in its own coordinates.
struct PlaceList {
    struct Item {
        std::string where;  ///< such as "line 7"
        std::string name;   ///< it may be empty
        std::optional<Shape> shape;
        std::optional<double> radiusM;
        std::vector<std::string> cells;
    };

    Crs crs;                 ///< unknown if nothing states it
    bool inDegrees = false;  ///< its columns or its letters say so
    bool ordered = true;     ///< if not, nothing says whether east or north comes first
    std::vector<Item> items;
    std::vector<std::string> header;
};

/// Reads delimited text, a spreadsheet, or any vector file that OGR reads. Throws InputError.
std::vector<PlaceList> readPlaceFile(const std::filesystem::path& file, const PlaceFiles& source, Reporter& reporter);

/// Whether the file is meant as a list of places, even if some row of it is wrong. It never uses the network.
bool holdsPlaces(const std::filesystem::path& file);

}  // namespace hw
