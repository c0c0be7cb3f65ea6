#pragma once

#include <filesystem>
#include <optional>
#include <string>
#include <vector>

#include "core/reporter.hpp"
#include "geo/crs.hpp"

namespace hw {

/// Where a point, a line or an area is, and how far it reaches.
struct Shape {
    glm::dvec2 centre;              ///< half way along a line; inside an area
    std::vector<glm::dvec2> reach;  ///< the corners of its convex hull; none for a point
    /// If they were asked for: a point's or a line's, with a z of NaN if it has none.
    std::vector<glm::dvec3> vertices;
};

/// A layer of a vector file, or a sheet of a spreadsheet, with every value as text.
struct FeatureTable {
    struct Row {
        std::size_t number = 0;  ///< from 1
        std::vector<std::string> cells;
        std::optional<Shape> shape;
    };

    std::string name;
    Crs crs;
    bool hasShapes = false;
    std::vector<Row> rows;  ///< the first has the names of the columns, which for a sheet may be a title or data
};

struct FeatureRequest {
    std::filesystem::path file;
    std::string layer;  ///< if empty, all that have shapes, or else all; of a GPS file, the waypoints if it has any
    bool allowNetwork = false;
    std::size_t mostRows = 0;  ///< in all
    bool keepsVertices = false;
};

/// Throws InputError.
std::vector<FeatureTable> readFeatureTables(const FeatureRequest& request, Reporter& reporter);

/// Nothing unless the text is a geometry in WKT that is not empty.
std::optional<Shape> shapeOfWkt(const std::string& text);

std::string utf8FromWindows1252(const std::string& bytes);

}  // namespace hw
