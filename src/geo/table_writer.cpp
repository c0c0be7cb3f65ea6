#include "geo/table_writer.hpp"

#include <fmt/format.h>
#include <gdal_priv.h>
#include <ogrsf_frmts.h>

#include <cmath>
#include <ostream>

#include "core/output_stream.hpp"
#include "core/text.hpp"
#include "geo/gdal_output.hpp"

namespace hw {
namespace {

std::string csvText(std::string_view text) {
    const std::string_view start = trimmed(text);
    const bool isFormula =
        !start.empty() && std::string_view("=+-@").find(start[0]) != std::string_view::npos && !parseNumber(text);
    // A spreadsheet may split at semicolons, and so start a cell in the middle of the text.
    if (!isFormula && text.find_first_of(",;\"\r\n\t") == std::string_view::npos) return std::string(text);
    std::string quoted = isFormula ? "\"'" : "\"";
    for (const char letter : text) quoted.append(letter == '"' ? 2 : 1, letter);
    return quoted + '"';
}

void writeCsv(const std::filesystem::path& path, const OutputTable& table) {
    writeStream(path, [&](std::ostream& file) {
        for (const OutputTable::Column& column : table.columns)
            file << csvText(column.name) << (&column == &table.columns.back() ? '\n' : ',');
        std::string line;
        for (std::size_t index = 0; index < table.count; ++index) {
            line.clear();
            for (const OutputTable::Cell& cell : table.row(index).cells) {
                if (const auto* text = std::get_if<std::string>(&cell)) line += csvText(*text);
                if (const auto* number = std::get_if<double>(&cell); number != nullptr && !std::isnan(*number))
                    fmt::format_to(std::back_inserter(line), "{}", *number + 0.0);
                line += ',';
            }
            line.back() = '\n';
            file << line;
        }
    });
}

OGRGeometry* shapeOf(const std::vector<Polygon>& outlines, glm::dvec2 origin) {
    auto all = std::make_unique<OGRMultiPolygon>();
    for (const Polygon& outline : outlines) {
        OGRPolygon polygon;
        for (std::size_t index = 0; index < outline.ringEnds.size(); ++index) {
            OGRLinearRing ring;
            for (const glm::dvec2& point : outline.ring(index)) ring.addPoint(origin.x + point.x, origin.y + point.y);
            polygon.addRing(&ring);
        }
        polygon.closeRings();
        all->addGeometry(&polygon);
    }
    return all.release();
}

bool addRows(GDALDataset& dataset, const OutputTable& table) {
    const std::array<const char*, 3> options{"FID=row_number", "GEOMETRY_NAME=shape", nullptr};
    OGRLayer* layer = createLayer(dataset, table.name, table.crs, table.outlines != nullptr, options.data());
    if (layer == nullptr || dataset.StartTransaction() != OGRERR_NONE) return false;
    for (const OutputTable::Column& column : table.columns) {
        OGRFieldDefn field(column.name.c_str(),
                           std::array{OFTString, OFTReal, OFTInteger}.at(static_cast<std::size_t>(column.kind)));
        if (layer->CreateField(&field) != OGRERR_NONE) return false;
    }
    for (std::size_t index = 0; index < table.count; ++index) {
        const OutputTable::Row row = table.row(index);
        OGRFeature feature(layer->GetLayerDefn());
        for (int column = 0; column < std::ssize(row.cells); ++column) {
            if (const auto* text = std::get_if<std::string>(&row.cells[column]); text != nullptr && !text->empty())
                feature.SetField(column, text->c_str());
            if (const auto* number = std::get_if<double>(&row.cells[column]); number != nullptr && !std::isnan(*number))
                feature.SetField(column, *number);
        }
        feature.SetGeometryDirectly(table.outlines ? shapeOf(table.outlines(index), row.point)
                                                   : new OGRPoint(row.point.x, row.point.y));
        if (layer->CreateFeature(&feature) != OGRERR_NONE) return false;
    }
    return dataset.CommitTransaction() == OGRERR_NONE;
}

}  // namespace

void writeTable(const std::filesystem::path& path, const OutputTable& table) {
    if (lowercase(path.extension().string()) != ".gpkg") return writeCsv(path, table);
    writeWithGdal(path, {"GPKG"}, [&](GDALDataset& dataset) { return addRows(dataset, table); });
}

}  // namespace hw
