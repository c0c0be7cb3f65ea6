#include "formats/table/water_table.hpp"

#include <fmt/core.h>

#include <cmath>

#include "core/error.hpp"
#include "core/text.hpp"
#include "formats/limits.hpp"
#include "formats/model_time.hpp"
#include "formats/table/table_times.hpp"

namespace hw {
namespace {

using Index = WaterColumns::Index;

std::string_view cellAt(const FeatureTable::Row& row, Index column) {
    return column && *column < row.cells.size() ? std::string_view(row.cells[*column]) : "";
}

WaterHeader headerOf(const TextFile& file, const FloodOverrides& overrides) {
    std::string head = decodeText(file.read(0, TextFile::blockBytes));
    if (file.size() > TextFile::blockBytes) head.resize(head.find_last_of("\r\n") + 1);
    std::optional<WaterHeader> header =
        findWaterHeader(isUtf8(head) ? head : utf8FromWindows1252(head), overrides.fields);
    if (!header)
        throw InputError(file.path(),
                         "no row names its columns. Put a header such as x,y,time,level or time,level above them.");
    return std::move(*header);
}

std::string timeOf(const FeatureTable::Row& row, const WaterColumns& columns) {
    std::string when(cellAt(row, columns.day));
    if (columns.day && columns.time && TypedDate(cellAt(row, columns.time)).isDate()) when.clear();
    return when + (when.empty() || !columns.time ? "" : " ") + std::string(cellAt(row, columns.time));
}

}  // namespace

WaterTable::WaterTable(const std::filesystem::path& file, const ReadContext& context)
    : file_(file), header_(headerOf(file_, context.overrides)) {
    context.reporter.progress("Reading the table");
    const std::uint64_t end = endOfRows(context.reporter);
    learnNumbers(end);

    std::unordered_map<std::string, std::size_t> stampOf;
    std::vector<Stamp> stamps;
    std::vector<Step> steps;
    std::uint32_t point = 0;
    forEachRow(end, [&](const CsvRow& row, ByteRange bytes) {
        const glm::dvec2 position = positionOf(row, bytes);
        point = pointAt(position, point + 1).value_or(points_.size());
        if (point == points_.size()) {
            indexOf_.emplace(position, point);
            points_.push_back(position);
            beds_.push_back(NAN);
        }
        const float bed = valuesOf(row, bytes)[2];
        if (std::isnan(beds_[point])) beds_[point] = bed;

        const auto stamp = stampOf.try_emplace(timeOf(row, header_.columns), stamps.size());
        if (stamp.second) {
            stamps.push_back({bareValue(stamp.first->first), row.number});
            steps.emplace_back();
        }
        Step& step = steps[stamp.first->second];
        if (step.parts.empty() || step.parts.back().end != bytes.begin) step.parts.push_back(bytes);
        step.parts.back().end = bytes.end;
        ++step.rows;
    });
    if (steps.empty()) throw InputError(file, "it has no rows under its header. Export it again.");
    const TableTimes times = readStamps(stamps, header_, numbers_, file, context);
    epoch_ = times.epoch;
    putInOrder(std::move(steps), times.seconds);
    dropPartStep(context.reporter);
}

std::vector<WaterTable::Row> WaterTable::rowsAt(std::size_t step) const {
    std::vector<Row> rows;
    rows.reserve(steps_[step].rows);
    for (const ByteRange part : steps_[step].parts) {
        forEachCsvRow(file_, part, header_.separator, [&](const CsvRow& row, ByteRange bytes) {
            if (const auto point = pointAt(positionOf(row, bytes), rows.empty() ? 0 : rows.back().point + 1))
                rows.push_back({*point, valuesOf(row, bytes)});
        });
    }
    if (rows.size() != steps_[step].rows)
        throw InputError(file_.path(), "the file has changed since it was opened. Open it again.");
    return rows;
}

/// Steps mostly list their points in one order, and a look in a large index costs as much as reading the row.
std::optional<std::uint32_t> WaterTable::pointAt(glm::dvec2 position, std::uint32_t likely) const {
    if (likely < points_.size() && points_[likely] == position) return likely;
    const auto found = indexOf_.find(position);
    return found == indexOf_.end() ? std::nullopt : std::optional(found->second);
}

std::uint64_t WaterTable::endOfRows(Reporter& reporter) const {
    // DOS ended a file with Ctrl-Z, and a copy that failed may end in zeros.
    std::uint64_t end = file_.size();
    const auto tail = [&] {
        const std::uint64_t bytes = std::min<std::uint64_t>(end, TextFile::blockBytes);
        return file_.read(end - bytes, bytes);
    };
    for (std::size_t kept = 0; kept == 0 && end > 0;) {
        const std::string text = tail();
        kept = text.find_last_not_of(std::string_view("\x1A\0", 2)) + 1;
        end -= text.size() - kept;
    }
    const std::string text = tail();
    if (!endsMidLine(text)) return end;
    reporter.warn(file_.path().string() + ": its last line is unfinished, and is left out.");
    return end - (text.size() - text.find_last_of("\r\n"));
}

void WaterTable::learnNumbers(std::uint64_t end) {
    for (std::uint64_t at = 0; at < end; at += TextFile::blockBytes) {
        const std::string text = file_.read(at, std::min<std::uint64_t>(TextFile::blockBytes, end - at));
        if (const std::size_t zero = text.find('\0'); zero != std::string::npos)
            file_.fail(at + zero, "this is not text. Copy or export the file again.");
        plain_ = plain_ && text.find(header_.separator == ',' ? '"' : ',') == std::string::npos;
    }
    if (plain_) return;
    const WaterColumns& columns = header_.columns;
    forEachRow(end, [&](const CsvRow& row, ByteRange) {
        for (const Index column :
             {columns.x, columns.y, columns.level, columns.depth, columns.bed, columns.u, columns.v})
            numbers_.learn(bareValue(cellAt(row, column)));
    });
}

/// Leaves out comments, the header again, and a row of units under it.
void WaterTable::forEachRow(std::uint64_t end, const std::function<void(const CsvRow&, ByteRange)>& visit) const {
    const WaterColumns& columns = header_.columns;
    const Index key = columns.hasPosition() ? columns.x : columns.day ? columns.day : columns.time;
    bool first = true;
    forEachCsvRow(file_, {0, end}, header_.separator, [&](CsvRow& row, ByteRange bytes) {
        if (row.number <= header_.line || row.cells[0].starts_with('#') || row.cells == header_.cells) return;
        if (std::exchange(first, false) && cellAt(row, key).find_first_of("0123456789") == std::string::npos) return;
        while (row.cells.size() > header_.cells.size() && row.cells.back().empty()) row.cells.pop_back();
        if (row.cells.size() > header_.cells.size()) {
            file_.fail(bytes.begin, fmt::format("it has {} values, and the header has {}. Put quotes around any value "
                                                "that has the separator in it.",
                                                row.cells.size(), header_.cells.size()));
        }
        visit(row, bytes);
    });
}

/// NaN for an empty cell.
double WaterTable::numberAt(const CsvRow& row, Index column, ByteRange bytes) const {
    if (!column) return NAN;
    if (const auto number = plain_ ? parseNumber(cellAt(row, column)) : std::nullopt) return *number;
    const std::string value = bareValue(cellAt(row, column));
    if (value.empty()) return NAN;
    const std::optional<double> number = numbers_.read(value);
    const std::string heading = inQuotes(header_.cells[*column]);
    if (!number)
        file_.fail(bytes.begin,
                   fmt::format("{} under {} is no number. Correct it, or leave it empty.", inQuotes(value), heading));
    if (numbers_.isAmbiguous(value)) {
        file_.fail(bytes.begin, fmt::format("{} under {} may have decimals or thousands. Write it with no separator of "
                                            "thousands, and a point for decimals.",
                                            inQuotes(value), heading));
    }
    return *number;
}

glm::dvec2 WaterTable::positionOf(const CsvRow& row, ByteRange bytes) const {
    const WaterColumns& columns = header_.columns;
    if (!columns.hasPosition()) return glm::dvec2(0);
    // Adding zero makes one point of -0 and 0.
    const glm::dvec2 position = glm::dvec2(numberAt(row, columns.x, bytes), numberAt(row, columns.y, bytes)) + 0.0;
    if (!(std::abs(position.x) + std::abs(position.y) < largestLength))
        file_.fail(bytes.begin, "it has no usable position. Correct it, or delete the row.");
    if (columns.inDegrees && std::abs(position.y) > 90)
        file_.fail(bytes.begin, "its latitude is beyond 90. If the columns are swapped, name them in flood.fields.");
    return position;
}

std::array<float, 5> WaterTable::valuesOf(const CsvRow& row, ByteRange bytes) const {
    const WaterColumns& columns = header_.columns;
    std::array<float, 5> values{};
    std::ranges::transform(
        std::array{columns.level, columns.depth, columns.bed, columns.u, columns.v}, values.begin(),
        [&](Index column) { return static_cast<float>(std::clamp(numberAt(row, column, bytes), -1e30, 1e30)); });
    return values;
}

/// One time may have been spelt in several ways.
void WaterTable::putInOrder(std::vector<Step> steps, const std::vector<double>& seconds) {
    times_ = seconds;
    std::ranges::sort(times_);
    times_.erase(std::unique(times_.begin(), times_.end()), times_.end());
    steps_.resize(times_.size());
    for (std::size_t i = 0; i < steps.size(); ++i) {
        Step& step = steps_[std::ranges::lower_bound(times_, seconds[i]) - times_.begin()];
        const Step spelt = std::move(steps[i]);
        step.parts.insert(step.parts.end(), spelt.parts.begin(), spelt.parts.end());
        step.rows += spelt.rows;
    }
    for (Step& step : steps_) std::ranges::sort(step.parts, {}, &ByteRange::begin);
}

/// Where every other step has every point, the last is unfinished if it has not.
void WaterTable::dropPartStep(Reporter& reporter) {
    const auto isWhole = [&](const Step& step) { return step.rows == points_.size(); };
    if (steps_.size() < 2 || steps_.back().rows >= points_.size() ||
        !std::all_of(steps_.begin(), steps_.end() - 1, isWhole))
        return;
    steps_.pop_back();
    times_.pop_back();
    reportCut(file_.path(), steps_.size(), reporter);
}

}  // namespace hw
