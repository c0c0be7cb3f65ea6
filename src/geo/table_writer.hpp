#pragma once

#include <filesystem>
#include <functional>
#include <variant>

#include "geo/crs.hpp"
#include "geo/polygon.hpp"

namespace hw {

/// Rows to be written, each made as it is needed.
struct OutputTable {
    enum class Kind : std::uint8_t { Text, Real, Integer };
    struct Column {
        std::string name;
        Kind kind = Kind::Real;
    };
    /// A number that is NaN is an empty cell.
    using Cell = std::variant<double, std::string>;
    struct Row {
        std::vector<Cell> cells;
        glm::dvec2 point;
    };

    std::string name;
    Crs crs;
    std::vector<Column> columns;
    std::size_t count = 0;
    std::function<Row(std::size_t)> row;
    /// If set, a row's shape is these, measured from its point.
    std::function<std::vector<Polygon>(std::size_t)> outlines;
};

/// A GeoPackage if the name ends in .gpkg, and else CSV in UTF-8. In CSV, text that a spreadsheet would take for a
/// formula gets an apostrophe before it. The file appears whole or not at all.
void writeTable(const std::filesystem::path& path, const OutputTable& table);

}  // namespace hw
