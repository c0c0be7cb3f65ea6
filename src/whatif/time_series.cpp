#include "whatif/time_series.hpp"

#include <algorithm>
#include <cmath>

#include "core/error.hpp"
#include "core/text.hpp"
#include "core/time.hpp"
#include "core/units.hpp"
#include "formats/run/names.hpp"
#include "formats/table/gauge.hpp"
#include "scene/scene_file.hpp"

namespace hw {
namespace {

namespace fs = std::filesystem;
using Kind = TimeSeries::Kind;

constexpr double millimetresAnHour = 1e-3 / 3600;

double numberOf(const JsonValue& value, Kind kind) {
    if (kind == Kind::Rain) return value.number(0, 1e4) * millimetresAnHour;
    return kind == Kind::Level ? value.number(-1e4, 1e4) : value.number(0, 1e15);
}

void readPairs(const JsonValue& list, Kind kind, TimeSeries& series) {
    series.values.clear();
    for (const JsonValue& item : list.list()) {
        const std::vector<JsonValue> pair = item.isList() ? item.list() : std::vector<JsonValue>();
        if (pair.size() != 2) item.failAsNot("[time, value]");
        if (series.times.empty()) series.isDated = pair[0].isText();
        const auto time = series.isDated ? parseIsoTime(pair[0].text()) : pair[0].number(-1e9, 1e9);
        if (!time) pair[0].failAsNot(R"(an ISO 8601 time, such as "2012-10-29T12:00:00Z")");
        if (!series.times.empty() && *time < series.times.back())
            pair[0].fail("it is earlier than the time before it. Put them in order.");
        series.times.push_back(*time);
        series.values.push_back(numberOf(pair[1], kind));
    }
    if (series.times.empty()) list.failAsNot("a list of [time, value]");
}

/// The shortest cell near the top that names the quantity, since a title may do so too. Empty if there is none.
std::string columnFor(const fs::path& file, Kind kind, Reporter& reporter) {
    constexpr std::size_t mostRowsAbove = 100;
    const std::string text = readTableText(file, 256 << 20, reporter).substr(0, 64 << 10);
    std::string found;
    std::size_t width = 0;
    for (const char separator : csvSeparators) {
        if (separator == ' ' && width > 0) break;
        std::size_t rows = 0;
        try {
            forEachCsvRow(text, separator, file, [&](FeatureTable::Row& row) {
                for (const std::string& cell : row.cells) {
                    const Words name(cell);
                    const bool fits = kind == Kind::Rain
                                          ? name.hasAny({"rain", "rainfall", "precipitation", "precip", "intensity"})
                                          : name.hasAny({"discharge", "flow", "inflow", "q"});
                    if (!fits || row.cells.size() <= std::max<std::size_t>(width, 2) - 1) continue;
                    if (!findWaterHeader(text, {{"level", cell}}) ||
                        (row.cells.size() == width && cell.size() >= found.size()))
                        continue;
                    found = cell;
                    width = row.cells.size();
                }
                return ++rows < mostRowsAbove;
            });
        } catch (const InputError&) {
            // A quote is never closed, so this is not the separator.
        }
    }
    return found;
}

double scaleOf(const std::string& column, Kind kind, const fs::path& file) {
    const Words name(column);
    if (kind == Kind::Discharge) return name.hasAny({"cfs", "ft", "feet"}) ? std::pow(metresPerFoot, 3) : 1;
    const bool inches = !name.hasAny({"mm"}) && name.hasAny({"in", "inch", "inches"});
    if ((inches || name.hasAny({"mm"})) && !name.hasAny({"h", "hr", "hour"})) {
        throw InputError(file, inQuotes(column) +
                                   " could be the rain in each interval, or in an hour. Give it as a rate, under a "
                                   "header such as rain_mm_h.");
    }
    return millimetresAnHour * (inches ? 25.4 : 1);
}

void readTable(const fs::path& file, Kind kind, FloodOverrides said, const Scene& scene, const DiskCache& cache,
               TimeSeries& series) {
    if (kind != Kind::Level && !said.fields.contains("level")) {
        if (std::string column = columnFor(file, kind, *scene.reporter); !column.empty()) said.fields["level"] = column;
    }
    const WaterTable table(file, {said, cache, *scene.reporter});
    if (table.points().size() > 1) throw InputError(file, "it has several positions. Give each its own file.");
    const Gauge record = gaugeIn(table, file);
    series.isDated = table.epoch().has_value();
    series.values.clear();
    const auto add = [&](double time, double value) {
        series.times.push_back(time + table.epoch().value_or(0));
        series.values.push_back(value);
    };
    for (std::size_t i = 0; kind == Kind::Level && i < record.times.size(); ++i)
        add(record.times[i], record.levels[i] * record.metresPerUnit);
    if (kind == Kind::Level) return;
    // A great river's discharge would pass for a gauge's mark of a gap.
    const double scale = scaleOf(record.name, kind, file);
    for (std::size_t step = 0; step < table.times().size(); ++step) {
        if (const float value = table.rowsAt(step).back().values[0]; value >= 0)
            add(table.times()[step], value * scale);
    }
    if (series.times.empty())
        throw InputError(file, "every value under " + inQuotes(record.name) + " is negative. Correct them.");
}

}  // namespace

TimeSeries TimeSeries::read(const JsonValue& value, Kind kind, const Scene& scene, const DiskCache& cache) {
    TimeSeries series{.holdsEnds = kind == Kind::Level};
    if (value.isList()) {
        readPairs(value, kind, series);
    } else if (!value.isText() && !value.isObject()) {
        series.values = {numberOf(value, kind)};
    } else {
        const auto part = [&](const char* key) { return value.isObject() ? value.find(key) : std::nullopt; };
        if (kind != Kind::Level && value.isObject())
            value.expectKeys({"file", "files", "field", "date_order"}, *scene.reporter);
        JsonValue name = value.isText()  ? value
                         : part("files") ? *part("files")
                                         : value.require("file", R"("gauge.csv")");
        if (name.isList() && name.list().size() == 1) name = name.list()[0];
        FloodOverrides said;
        if (const auto field = part("field")) said.fields["level"] = trimmed(field->text());
        if (const auto order = part("date_order"))
            said.dateOrder = static_cast<DateOrder>(order->choice(dateOrderNames()));
        readTable(pathInScene(scene.sources.sceneFile, name.text()), kind, said, scene, cache, series);
    }
    return series;
}

glm::dvec2 TimeSeries::over(double from, double to) const {
    const std::size_t next = std::ranges::upper_bound(times, (from + to) / 2) - times.begin();
    if (next == 0 || next == times.size())
        return glm::dvec2(!holdsEnds && !times.empty() ? 0 : next == 0 ? values.front() : values.back());
    const glm::dvec2 shares = (glm::dvec2(from, to) - times[next - 1]) / (times[next] - times[next - 1]);
    return values[next - 1] + shares * (values[next] - values[next - 1]);
}

double TimeSeries::nextTime(double after) const {
    const auto next = std::ranges::upper_bound(times, after);
    return next == times.end() ? INFINITY : *next;
}

}  // namespace hw
