#include "report_tables.hpp"

#include <fmt/core.h>

#include <algorithm>
#include <numeric>

#include "city/store.hpp"
#include "core/text.hpp"
#include "core/time.hpp"
#include "impact/agreement.hpp"
#include "impact/people.hpp"
#include "scene/places.hpp"
#include "scene/places/locate.hpp"

namespace hw {
namespace {

using Kind = OutputTable::Kind;
using Cell = OutputTable::Cell;
using Cells = std::vector<Cell>;

double rounded(double value, double parts = 1000) {
    return std::round(value * parts) / parts;
}

/// Null for NaN.
Json jsonOf(double value) {
    return std::isnan(value) ? Json() : Json(rounded(value));
}

/// Starts a table whose rows have a position, which is put after each row's own cells.
OutputTable placedTable(const Scene& scene, std::string name, std::vector<OutputTable::Column> columns,
                        const std::vector<glm::dvec2>& points, std::function<Cells(std::size_t)> cellsOf) {
    std::vector<glm::dvec2> degrees = scene.crs.known() ? points : std::vector<glm::dvec2>();
    Transform(scene.crs, Crs::lonLat()).apply(degrees);
    columns.insert(columns.end(), {{"x"}, {"y"}});
    if (scene.crs.known()) columns.insert(columns.end(), {{"lon"}, {"lat"}});
    return {std::move(name), scene.crs, std::move(columns), points.size(),
            [points, degrees = std::move(degrees), cellsOf = std::move(cellsOf)](std::size_t index) {
                OutputTable::Row row{cellsOf(index), points[index]};
                row.cells.insert(row.cells.end(), {rounded(row.point.x), rounded(row.point.y)});
                if (!degrees.empty())
                    row.cells.insert(row.cells.end(), {rounded(degrees[index].x, 1e7), rounded(degrees[index].y, 1e7)});
                return row;
            }};
}

/// What the run does to some sites, as columns.
class Exposed {
public:
    Exposed(const Scene& scene, const Sites& sites, const ScanOptions& options)
        : run_(scene.flood->info()),
          exposures_(scanRun(scene, sites, options)),
          ground_(sites.ground),
          modelled_(sites.size()) {
        for (std::size_t site = 0; site < sites.size(); ++site)
            modelled_[site] = !sites.pointsOf(site).empty() && !std::isnan(ground_[site]);
    }

    std::vector<OutputTable::Column> after(std::vector<OutputTable::Column> columns) const {
        const Kind time = run_.epoch ? Kind::Text : Kind::Real;
        columns.insert(columns.end(), {{"max_depth_m"},
                                       {"peak_time", time},
                                       {"first_wet_time", time},
                                       {"wet_hours"},
                                       {"max_speed_ms"},
                                       {"hazard", Kind::Text},
                                       {"max_level_m"},
                                       {"ground_m"},
                                       {"modelled", Kind::Integer}});
        return columns;
    }

    Cells after(Cells cells, std::size_t site) const {
        const Exposure& sum = exposures_[site];
        const bool isTimed = sum.floods() && !run_.isMaximum;
        const auto time = [&](double at) -> Cell {
            if (!isTimed) return NAN;
            return run_.epoch ? Cell(formatIsoTime(std::round(*run_.epoch + at))) : Cell(rounded(at));
        };
        // Water that is there must not be rounded to none.
        cells.insert(cells.end(),
                     {sum.floods() ? std::max(rounded(sum.depthM), 0.001) : 0.0, time(run_.times[sum.peakStep]),
                      time(run_.times[0] + sum.firstWetSeconds),
                      sum.floods() && run_.times.size() == 1 ? NAN : rounded(sum.wetSeconds / 3600.0, 1e5),
                      run_.hasVelocity ? rounded(sum.speed) : NAN, sum.floods() ? fmt::format("H{}", sum.hazard) : "",
                      sum.floods() ? rounded(sum.levelM) : NAN, rounded(ground_[site]), modelled_[site] ? 1.0 : 0.0});
        return cells;
    }

    bool floods(std::size_t site) const { return exposures_[site].floods(); }
    Json summary() const {
        return {{"rows", exposures_.size()},
                {"flooded", std::ranges::count_if(exposures_, &Exposure::floods)},
                {"not_modelled", std::ranges::count(modelled_, false)}};
    }

private:
    const FloodInfo& run_;
    std::vector<Exposure> exposures_;
    std::vector<float> ground_;
    std::vector<bool> modelled_;
};

Json summaryOf(const Agreement& agreement, std::size_t rows) {
    return {{"rows", rows},
            {"compared", agreement.count},
            {"dry", agreement.dry},
            {"bias_m", jsonOf(agreement.biasM())},
            {"rmse_m", jsonOf(agreement.rmseM())}};
}

/// A user's column keeps its name unless the report has that already.
void renameClashes(std::vector<OutputTable::Column>& columns, std::size_t own) {
    PlaceNames names;
    for (const char* reserved : {"row_number", "shape"}) names.claim(reserved);
    for (std::size_t i = own; i < columns.size(); ++i) names.claim(columns[i].name);
    for (std::size_t i = 0; i < own; ++i) columns[i].name = names.claim(columns[i].name);
}

}  // namespace

Report reportOnBuildings(const Scene& scene, const ScanOptions& options) {
    const Buildings::Store& store = Buildings::Store::of(*scene.buildings);
    const auto exposed = std::make_shared<const Exposed>(scene, Sites::ofBuildings(scene), options);
    const auto people = std::make_shared<const People>(peopleOf(scene));
    std::vector<OutputTable::Column> columns = exposed->after({{"id", Kind::Text}});
    columns.insert(columns.end(), {{"name", Kind::Text}, {"address", Kind::Text}});
    if (!people->inEach.empty()) columns.push_back({"people"});
    std::vector<glm::dvec2> centres(scene.buildings->count());
    double affected = 0;
    for (std::size_t i = 0; i < centres.size(); ++i) {
        centres[i] = store.origin + glm::dvec2(store.buildings[i].centre);
        if (!people->inEach.empty() && exposed->floods(i)) affected += people->inEach[i];
    }
    Report report{placedTable(scene, "buildings", columns, centres,
                              [&scene, exposed, people](std::size_t index) {
                                  const Buildings::Description about = scene.buildings->describe(index);
                                  Cells cells = exposed->after({about.id}, index);
                                  cells.insert(cells.end(), {about.name, about.address});
                                  if (!people->inEach.empty()) cells.emplace_back(rounded(people->inEach[index], 100));
                                  return cells;
                              }),
                  exposed->summary()};
    report.summary["people_affected"] = people->inEach.empty() ? Json() : Json(std::llround(affected));
    report.table.outlines = [&store](std::size_t index) {
        std::vector<Polygon> outlines;
        for (const StoredPart& part : store.partsOf(store.buildings[index])) {
            if (!part.stacked) store.outlineOf(part, outlines.emplace_back());
        }
        return outlines;
    };
    return report;
}

Report reportOnPlaces(const Scene& scene, const ScanOptions& options) {
    std::vector<glm::dvec2> points(scene.places.size());
    std::ranges::transform(scene.places, points.begin(), &Place::position);
    const auto exposed = std::make_shared<const Exposed>(scene, Sites::ofPoints(scene, points), options);
    return {placedTable(scene, "places", exposed->after({{"id", Kind::Integer}, {"name", Kind::Text}}), points,
                        [&scene, exposed](std::size_t index) {
                            return exposed->after({static_cast<double>(index + 1), scene.places[index].name}, index);
                        }),
            exposed->summary()};
}

Report reportOnPoints(const Scene& scene, const std::filesystem::path& file, const ScanOptions& options) {
    std::vector<OutputTable::Column> columns;
    std::vector<glm::dvec2> points;
    const auto rows = std::make_shared<std::vector<Cells>>();
    for (const PlaceList& list : locatePoints(file, {}, scene)) {
        // Each layer of a file has columns of its own.
        const std::size_t first = columns.size();
        for (const std::string& heading : list.header)
            columns.push_back({heading.empty() ? "column" : tidyName(heading), Kind::Text});
        for (const PlaceList::Item& item : list.items) {
            points.push_back(item.shape->centre);
            Cells& cells = rows->emplace_back(first, "");
            for (const std::string& cell : item.cells) cells.emplace_back(printable(cell));
            cells.resize(columns.size(), "");
        }
    }
    const std::size_t own = columns.size();
    for (Cells& cells : *rows) cells.resize(own, "");
    const auto exposed = std::make_shared<const Exposed>(scene, Sites::ofPoints(scene, points), options);
    Report report{placedTable(scene, "points", exposed->after(columns), points,
                              [rows, exposed](std::size_t index) { return exposed->after((*rows)[index], index); }),
                  exposed->summary()};
    renameClashes(report.table.columns, own);
    return report;
}

Report reportOnMarks(const Scene& scene, const ScanOptions& options) {
    const std::vector<double> peaks = peaksAtMarks(scene, options.progress);
    std::vector<glm::dvec2> points;
    Agreement agreement;
    for (std::size_t i = 0; i < peaks.size(); ++i) {
        points.push_back(scene.highWaterMarks[i].position);
        agreement.add(peaks[i] - scene.highWaterMarks[i].levelM);
    }
    return {
        placedTable(
            scene, "marks", {{"name", Kind::Text}, {"observed_m"}, {"modelled_m"}, {"error_m"}}, points,
            [&scene, peaks](std::size_t index) -> Cells {
                const HighWaterMark& mark = scene.highWaterMarks[index];
                return {mark.name, rounded(mark.levelM), rounded(peaks[index]), rounded(peaks[index] - mark.levelM)};
            }),
        summaryOf(agreement, points.size())};
}

Report reportOnGauges(const Scene& scene, const ScanOptions& options) {
    std::vector<glm::dvec2> points(scene.gauges.size());
    std::ranges::transform(scene.gauges, points.begin(), &GaugeStation::position);
    const auto levels = levelsThroughRun(scene, points, options.progress);
    const auto highest = [](const std::vector<float>& values) {
        return rounded(
            std::accumulate(values.begin(), values.end(), NAN, [](float a, float b) { return std::fmax(a, b); }));
    };
    std::vector<Cells> rows;
    Agreement all;
    for (std::size_t i = 0; i < points.size(); ++i) {
        const Agreement own = agreementAt(scene.gauges[i], levels[i], *scene.flood);
        all = {all.count + own.count, all.dry + own.dry, all.sum + own.sum, all.sumOfSquares + own.sumOfSquares};
        rows.push_back({scene.gauges[i].name, highest(scene.gauges[i].levels), highest(levels[i]),
                        static_cast<double>(own.count), rounded(own.biasM()), rounded(own.rmseM())});
    }
    return {placedTable(scene, "gauges",
                        {{"name", Kind::Text},
                         {"observed_peak_m"},
                         {"modelled_peak_m"},
                         {"compared", Kind::Integer},
                         {"bias_m"},
                         {"rmse_m"}},
                        points, [rows](std::size_t index) { return rows[index]; }),
            summaryOf(all, points.size())};
}

}  // namespace hw
