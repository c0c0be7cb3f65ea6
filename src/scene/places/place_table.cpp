#include "scene/places/place_table.hpp"

#include <fmt/core.h>

#include <algorithm>
#include <set>

#include "core/error.hpp"
#include "core/text.hpp"
#include "formats/table/cells.hpp"
#include "geo/typed_coordinate.hpp"
#include "scene/places.hpp"

namespace hw {
namespace {

using Row = FeatureTable::Row;
using Index = PlaceColumns::Index;

std::string_view cellAt(const Row& row, Index column) {
    return column < row.cells.size() ? std::string_view(row.cells[column]) : "";
}

std::string valueAt(const Row& row, Index column) {
    return bareValue(cellAt(row, column));
}

bool hasDigit(std::string_view text) {
    return text.find_first_of("0123456789") != std::string_view::npos;
}

std::optional<Shape> wktIn(std::string_view value) {
    if (value.starts_with("SRID=4326;")) value.remove_prefix(value.find(';') + 1);
    return value.find('(') == std::string_view::npos ? std::nullopt : shapeOfWkt(std::string(value));
}

bool holdsPosition(const Row& row, const PlaceColumns& columns) {
    if (columns.whole) return wktIn(valueAt(row, *columns.whole)) || parseCoordinate(valueAt(row, *columns.whole));
    const auto isCoordinate = [&](Index column) {
        return NumberStyle().read(valueAt(row, column)) || parseAngle(valueAt(row, column));
    };
    return columns.eastAndNorth && isCoordinate(columns.eastAndNorth->first) &&
           isCoordinate(columns.eastAndNorth->second);
}

/// A length and what follows it, such as "40" and "ft".
std::pair<std::string, std::string> splitUnit(const std::string& value) {
    const std::size_t end = value.find_last_of("0123456789.") + 1;
    return {value.substr(0, end), value.substr(end)};
}

class TableReader {
public:
    TableReader(const FeatureTable& table, const TableHeader& header, const std::filesystem::path& file,
                const std::string& rowWord)
        : header_(table.rows[header.row]),
          rows_(std::span(table.rows).subspan(header.row + 1)),
          hasShapes_(table.hasShapes),
          columns_(header.columns),
          file_(file),
          rowWord_(rowWord),
          list_{table.crs, !hasShapes_ && columns_.inDegrees} {}

    PlaceList read() {
        checkHeader();
        if (!hasShapes_) chooseNames();
        learnNumbers();
        for (const Row& row : rows_) {
            if (!hasShapes_ && isAside(row)) continue;
            const auto beyond = std::span(row.cells).subspan(std::min(row.cells.size(), header_.cells.size()));
            if (!std::ranges::all_of(beyond, &std::string::empty)) {
                fail(row, fmt::format("it has {} values, and the header has {}. Put quotes around any value that has "
                                      "the separator in it, such as a name or a number with a comma.",
                                      row.cells.size(), header_.cells.size()));
            }
            list_.items.push_back(
                {where(row), nameOf(row), hasShapes_ ? row.shape : shapeOf(row), radiusOf(row), row.cells});
        }
        list_.header = header_.cells;
        return std::move(list_);
    }

private:
    std::string where(const Row& row) const { return fmt::format("{} {}", rowWord_, row.number); }
    std::string heading(Index column) const { return inQuotes(cellAt(header_, column)); }

    [[noreturn]] void fail(const Row& row, std::string_view causeAndAdvice) const {
        if (row.number == 0) throw InputError(file_, causeAndAdvice);
        throw InputError(file_, where(row), causeAndAdvice);
    }

    [[noreturn]] void failAsNot(const Row& row, Index column, std::string_view wanted) const {
        fail(row,
             fmt::format("{} will not do under {}. Write {}.", inQuotes(cellAt(row, column)), heading(column), wanted));
    }

    void checkHeader() const {
        if (!columns_.notFound.empty()) {
            const auto nearest = nearestWord(columns_.notFound[0], header_.cells);
            fail(header_, fmt::format("there is no column {}. Correct \"fields\" in the scene file{}.",
                                      inQuotes(columns_.notFound[0]),
                                      nearest ? fmt::format(" (the nearest is {})", inQuotes(*nearest)) : ""));
        }
        if (hasShapes_ || columns_.rivals.empty()) return;
        fail(header_, fmt::format("{} and {} could each be the same coordinate. Rename one, or choose the columns "
                                  "with \"fields\" in the scene file.",
                                  heading(columns_.rivals[0]), heading(columns_.rivals[1])));
    }

    /// With no column that is called a name, one of words that are all different will do.
    void chooseNames() {
        if (columns_.whole) std::erase(columns_.names, *columns_.whole);
        for (Index column = 0; column < header_.cells.size() && columns_.names.empty(); ++column) {
            std::set<std::string> seen;
            const auto isNew = [&](const Row& row) {
                if (!holdsPosition(row, columns_)) return true;
                const std::string value = valueAt(row, column);
                return !parseAngle(value) && !NumberStyle().read(value) && !value.empty() && seen.insert(value).second;
            };
            if (column != columns_.whole && std::ranges::all_of(rows_, isNew)) columns_.names.push_back(column);
        }
    }

    void learnNumbers() {
        for (const Row& row : rows_) {
            if (columns_.radius) numbers_.learn(splitUnit(valueAt(row, *columns_.radius)).first);
            if (hasShapes_ || !columns_.eastAndNorth) continue;
            for (const Index column : {columns_.eastAndNorth->first, columns_.eastAndNorth->second}) {
                // An angle has no thousands, so its mark is the decimal one whatever follows it.
                numbers_.learn(valueAt(row, column) + (columns_.inDegrees && hasDigit(cellAt(row, column)) ? "0" : ""));
            }
        }
    }

    /// A comment, the header again, or a row of units under it.
    bool isAside(const Row& row) const {
        if (std::ranges::all_of(row.cells, &std::string::empty) || row.cells == header_.cells) return true;
        if (holdsPosition(row, columns_)) return false;
        if (row.cells[0].starts_with('#')) return true;
        const std::string value = valueAt(row, columns_.whole ? *columns_.whole : columns_.eastAndNorth->first);
        return &row == rows_.data() && !value.empty() && !hasDigit(value) && nameOf(row).size() <= 1;
    }

    std::string nameOf(const Row& row) const {
        for (const Index column : columns_.names) {
            // A description from Google Earth is a page of HTML.
            const std::string_view cell = cellAt(row, column);
            if (!cell.empty() && !(cell.starts_with('<') && column != columns_.names[0])) return tidyName(cell);
        }
        return {};
    }

    std::optional<double> numberAt(const Row& row, Index column, const std::string& value) const {
        if (numbers_.isAmbiguous(value)) {
            fail(row, fmt::format("{} under {} may have decimals or thousands. Write it with no separator of "
                                  "thousands, and a point for decimals.",
                                  inQuotes(value), heading(column)));
        }
        return numbers_.read(value);
    }

    TypedAngle coordinateAt(const Row& row, Index column) {
        const std::string value = valueAt(row, column);
        const auto number = columns_.inDegrees ? NumberStyle().read(value) : numberAt(row, column, value);
        if (number) return {*number};
        const auto angle = parseAngle(value);
        if (!angle) failAsNot(row, column, "a number, or degrees such as 74.013 W or 40\u00B042'22\"N");
        list_.inDegrees = list_.inDegrees || (std::abs(angle->degrees) <= 360 && angle->letter != 0);
        return *angle;
    }

    std::optional<Shape> shapeOf(const Row& row) {
        if (columns_.whole) return wholeShapeOf(row, *columns_.whole);
        const auto [eastColumn, northColumn] = *columns_.eastAndNorth;
        if (valueAt(row, eastColumn).empty() || valueAt(row, northColumn).empty()) return std::nullopt;
        TypedAngle east = coordinateAt(row, eastColumn);
        TypedAngle north = coordinateAt(row, northColumn);
        const auto isLatitude = [](const TypedAngle& angle) { return angle.letter == 'N' || angle.letter == 'S'; };
        const auto isLongitude = [](const TypedAngle& angle) { return angle.letter == 'E' || angle.letter == 'W'; };
        if (isLatitude(east) || isLongitude(north)) std::swap(east, north);
        if (isLatitude(east) || isLongitude(north))
            fail(row, "both coordinates have letters of one kind. Give one N or S, and the other E or W.");
        return Shape{{east.degrees, north.degrees}};
    }

    std::optional<Shape> wholeShapeOf(const Row& row, Index column) {
        const std::string value = valueAt(row, column);
        if (value.empty() || lowercase(value).ends_with(" empty")) return std::nullopt;
        if (auto shape = wktIn(value)) return shape;
        const auto pair = parseCoordinate(value);
        if (!pair) failAsNot(row, column, "a pair such as \"40.701, -74.013\", or WKT such as POINT (-74.013 40.701)");
        list_.inDegrees = list_.inDegrees || pair->form != TypedCoordinate::Form::Bare;
        if (pair->form == TypedCoordinate::Form::LonLat) return Shape{pair->numbers};
        list_.ordered = columns_.northFirst.has_value();
        return Shape{columns_.northFirst.value_or(true) ? glm::dvec2(pair->numbers.y, pair->numbers.x) : pair->numbers};
    }

    std::optional<double> radiusOf(const Row& row) const {
        if (!columns_.radius) return std::nullopt;
        const std::string value = valueAt(row, *columns_.radius);
        if (value.empty()) return std::nullopt;
        const auto [digits, unit] = splitUnit(value);
        const auto number = numberAt(row, *columns_.radius, digits);
        const auto metres = unit.empty() ? columns_.metresPerRadiusUnit : metresPerLengthUnit(unit);
        const double radius = number && metres ? *number * *metres : -1;
        if (radius == 0) return std::nullopt;  // How a shapefile says that it has none.
        if (radius < leastRadiusM || radius > mostRadiusM)
            failAsNot(row, *columns_.radius, "a length above zero, such as 40 or 130 ft");
        return radius;
    }

    const Row& header_;
    std::span<const Row> rows_;
    bool hasShapes_;
    PlaceColumns columns_;
    const std::filesystem::path& file_;
    const std::string& rowWord_;
    NumberStyle numbers_;
    PlaceList list_;
};

}  // namespace

std::optional<TableHeader> findHeader(std::span<const Row> rows, const PlaceFiles& source) {
    // A title may have the same words as a header, so the last before the data is taken.
    std::optional<TableHeader> header;
    for (std::size_t i = 0; i < std::min(rows.size(), mostRowsAboveData); ++i) {
        if (header && holdsPosition(rows[i], header->columns)) {
            header->confirmed = true;
            break;
        }
        PlaceColumns columns = findColumns(rows[i].cells, source.fields);
        // Units such as "degrees_east" stand in the very columns that the header names.
        const bool isUnits = header && columns.eastAndNorth && columns.names.empty() &&
                             columns.eastAndNorth == header->columns.eastAndNorth;
        if (columns.hasPosition() && !isUnits) header = {i, std::move(columns)};
    }
    return header;
}

PlaceList readPlaceTable(const FeatureTable& table, const TableHeader& header, const std::filesystem::path& file,
                         const std::string& rowWord) {
    return TableReader(table, header, file, rowWord).read();
}

}  // namespace hw
