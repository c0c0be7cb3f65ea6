#pragma once

#include <filesystem>
#include <functional>

#include "core/reporter.hpp"
#include "geo/crs.hpp"
#include "geo/polygon_table.hpp"

namespace hw {

/// Whether OGR reads the file (or folder), and finds polygons in it. Never throws, and never uses the network.
bool holdsPolygons(const std::filesystem::path& file);

struct PolygonRequest {
    std::filesystem::path file;
    std::string layer;                    ///< if empty, the only layer of polygons, or else one chosen by `layerHints`
    std::vector<std::string> layerHints;  ///< lower-case pieces of a layer's name, the best first
    bool allowNetwork = false;
    /// The area that matters, in the layer's own system. Features outside it may be skipped.
    std::function<Box2(const Crs&)> area;
};

struct PolygonLayer {
    std::string name;
    Crs crs;
    std::string idColumn;             ///< what the file calls its feature ids; may be empty
    std::vector<std::uint16_t> keys;  ///< of its attributes
    bool tagged = false;              ///< it holds OpenStreetMap's areas of all kinds, and their tags are attributes
    bool guessedEncoding = false;     ///< some text was not UTF-8, and was read as Latin-1
};

/// Adds a layer's features to `table`, in the layer's own coordinates. Throws InputError.
PolygonLayer readPolygons(const PolygonRequest& request, PolygonTable& table, Reporter& reporter);

}  // namespace hw
