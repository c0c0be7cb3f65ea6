#pragma once

#include <unordered_map>

#include "formats/table/cells.hpp"
#include "formats/table/csv.hpp"
#include "formats/table/water_columns.hpp"

namespace hw {

/// A table of water at points and times. Opening checks every row, and keeps only where those of each step lie.
class WaterTable {
public:
    struct Row {
        std::uint32_t point = 0;
        std::array<float, 5> values{};  ///< level, depth, bed, u and v; NaN for none
    };

    /// Throws InputError.
    WaterTable(const std::filesystem::path& file, const ReadContext& context);

    const WaterHeader& header() const { return header_; }
    /// One, if it has no positions.
    const std::vector<glm::dvec2>& points() const { return points_; }
    /// The first that any row gives for each point.
    const std::vector<float>& beds() const { return beds_; }
    /// Rising, in seconds.
    const std::vector<double>& times() const { return times_; }
    std::optional<double> epoch() const { return epoch_; }
    /// In the file's order. Safe on any thread. Throws InputError if the file has changed.
    std::vector<Row> rowsAt(std::size_t step) const;

private:
    using CsvRow = FeatureTable::Row;
    /// The rows that have one time.
    struct Step {
        std::vector<ByteRange> parts;
        std::size_t rows = 0;
    };
    struct HashOfPoint {
        std::size_t operator()(glm::dvec2 point) const {
            return std::hash<double>()(point.x) * 31 + std::hash<double>()(point.y);
        }
    };

    std::optional<std::uint32_t> pointAt(glm::dvec2 position, std::uint32_t likely) const;
    std::uint64_t endOfRows(Reporter& reporter) const;
    void learnNumbers(std::uint64_t end);
    void forEachRow(std::uint64_t end, const std::function<void(const CsvRow&, ByteRange)>& visit) const;
    double numberAt(const CsvRow& row, WaterColumns::Index column, ByteRange bytes) const;
    glm::dvec2 positionOf(const CsvRow& row, ByteRange bytes) const;
    std::array<float, 5> valuesOf(const CsvRow& row, ByteRange bytes) const;
    void putInOrder(std::vector<Step> steps, const std::vector<double>& seconds);
    void dropPartStep(Reporter& reporter);

    TextFile file_;
    WaterHeader header_;
    bool plain_ = true;  ///< no number can have a comma, so none can be read in two ways
    NumberStyle numbers_;
    std::vector<glm::dvec2> points_;
    std::unordered_map<glm::dvec2, std::uint32_t, HashOfPoint> indexOf_;
    std::vector<float> beds_;
    std::vector<double> times_;
    std::optional<double> epoch_;
    std::vector<Step> steps_;
};

}  // namespace hw
