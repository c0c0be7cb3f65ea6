#pragma once

#include "city/roles.hpp"

namespace hw {

/// The features of all of a source's files, in the scene's coordinates.
struct Features {
    struct File {
        Roles roles;
        std::size_t endRow = 0;
        bool tagged = false;  ///< from OpenStreetMap
        std::vector<std::string> warnings;
    };

    PolygonTable table;
    std::vector<File> files;

    const File& fileOf(std::size_t row) const { return *std::ranges::upper_bound(files, row, {}, &File::endRow); }
    Traits traits(std::size_t row) const { return fileOf(row).roles.read(table.attributes(row)); }
};

/// Throws InputError.
Features readFeatures(const BuildingSource& source, const BuildingSite& site, Reporter& reporter);

}  // namespace hw
