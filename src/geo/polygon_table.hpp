#pragma once

#include <string>
#include <string_view>
#include <unordered_map>
#include <vector>

#include "geo/attributes.hpp"
#include "geo/polygon.hpp"

namespace hw {

/// Features of one or more layers, with their polygons and attributes, in flat arrays.
class PolygonTable {
public:
    struct Span {
        std::uint32_t first = 0;
        std::uint32_t end = 0;
    };

    std::size_t size() const { return rows_.size() - 1; }
    std::int64_t featureId(std::size_t row) const { return rows_[row + 1].id; }
    /// For Attribute::unpack().
    std::string_view attributes(std::size_t row) const {
        return {attributes_.data() + rows_[row].attributeEnd, rows_[row + 1].attributeEnd - rows_[row].attributeEnd};
    }
    /// The numbers of a row's polygons, for polygon().
    Span polygons(std::size_t row) const { return {rows_[row].polygonEnd, rows_[row + 1].polygonEnd}; }
    /// Copies a polygon, less `origin`, with its outer ring first and anticlockwise, and its holes clockwise.
    void polygon(std::uint32_t number, glm::dvec2 origin, Polygon& out) const;
    /// All points of the rows from `first` up to `end`.
    std::span<glm::dvec2> points(std::size_t first, std::size_t end);
    /// Empty if any point is not finite.
    Box2 bounds(std::size_t row) const;
    /// The names that Attribute::key stands for.
    const std::vector<std::string>& keys() const { return keys_; }
    /// How many texts were taken for Latin-1.
    std::size_t guessedTexts() const { return guessedTexts_; }

    // A row is built from its attributes and polygons, and a polygon from its rings, the outer one first.
    void reserve(std::size_t moreRows);
    /// Names beyond the first 65,000 share one key.
    std::uint16_t keyOf(std::string_view name);
    void add(const Attribute& attribute) { attribute.pack(attributes_); }
    /// Trims it, and takes it for Latin-1 if it is not UTF-8.
    void addText(std::uint16_t key, std::string_view text);
    /// Adds the pairs in `"key"=>"value",...`, which is how GDAL gives OpenStreetMap's tags.
    void addTags(std::string_view tags);
    /// Adds the polygons in well-known binary. False, with nothing added, unless it is a plain polygon or multipolygon.
    bool addWkb(std::span<const unsigned char> wkb);
    /// A row that has no polygon is dropped.
    void endRow(std::int64_t id);
    /// Whether it holds as much as its 32-bit offsets safely can.
    bool full() const { return points_.size() > 400'000'000 || attributes_.size() > 2'000'000'000; }

private:
    struct Row {
        std::int64_t id = 0;
        std::uint32_t polygonEnd = 0;
        std::uint32_t attributeEnd = 0;
    };

    std::uint32_t firstPoint(std::size_t row) const { return ringEnds_[polygonEnds_[rows_[row].polygonEnd]]; }
    bool addWkbPolygons(std::span<const unsigned char>& wkb, bool nested);
    void endRing();

    // Each list of ends starts with a zero, so that an item begins where the one before it ends.
    std::vector<Row> rows_{Row{}};
    std::vector<std::uint32_t> polygonEnds_{0};
    std::vector<std::uint32_t> ringEnds_{0};
    std::vector<glm::dvec2> points_;
    std::string attributes_;
    std::vector<std::string> keys_;
    std::unordered_map<std::string, std::uint16_t> keyNumbers_;
    std::size_t guessedTexts_ = 0;
};

}  // namespace hw
