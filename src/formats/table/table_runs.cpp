#include <cmath>
#include <mutex>

#include <algorithm>
#include "core/error.hpp"
#include "formats/families.hpp"
#include "formats/run/names.hpp"
#include "formats/table/gauge.hpp"
#include "geo/delaunay.hpp"
#include "geo/text_sidecars.hpp"

namespace hw {
namespace {

/// A step's columns are asked for one after another, and its text is read once for them all.
class LastStep {
public:
    std::shared_ptr<const std::vector<WaterTable::Row>> rowsAt(const WaterTable& table, std::size_t step) {
        const std::lock_guard lock(mutex_);
        if (!rows_ || step != step_) rows_ = std::make_shared<const std::vector<WaterTable::Row>>(table.rowsAt(step));
        step_ = step;
        return rows_;
    }

private:
    std::mutex mutex_;
    std::size_t step_ = 0;
    std::shared_ptr<const std::vector<WaterTable::Row>> rows_;
};

/// A point that has no row at some time is dry then.
RawRun pointsOf(const std::shared_ptr<const WaterTable>& table, const std::filesystem::path& file) {
    const WaterColumns& columns = table->header().columns;
    RawRun run{{.format = "points", .files = {file}, .epoch = table->epoch(), .crs = projectionBeside(file)}};
    if (run.info.crs.empty() && columns.inDegrees) run.info.crs = "EPSG:4326";
    run.metresPerZUnit = columns.metresPerUnit;
    Polygons mesh{table->points()};
    for (const Triangle& triangle : triangulatePoints(table->points())) mesh.add(triangle);
    if (mesh.cellCount() == 0)
        throw InputError(file, "its points cover no area. Give three or more that are not on one line.");
    run.setMesh(std::move(mesh));

    const auto last = std::make_shared<LastStep>();
    const Times times = sharedTimes(table->times());
    constexpr std::array roles{Role::Level, Role::Depth, Role::Bed, Role::U, Role::V};
    const std::array indices{columns.level, columns.depth, columns.bed, columns.u, columns.v};
    for (std::size_t i = 0; i < roles.size(); ++i) {
        const WaterColumns::Index column = indices.at(i);
        if (!column) continue;
        const auto read = [table, last, i, isBed = roles.at(i) == Role::Bed](std::size_t step,
                                                                             std::span<float> values) {
            std::ranges::fill(values, NAN);
            if (isBed) std::ranges::copy(table->beds(), values.begin());
            const auto rows = last->rowsAt(*table, step);
            for (const WaterTable::Row& row : *rows) {
                if (!isBed || !std::isnan(row.values.at(i))) values[row.point] = row.values.at(i);
            }
        };
        run.variables.push_back({table->header().cells[*column], roles.at(i), Site::Nodes, file, times, read});
    }
    return run;
}

OpenedRun openTable(const std::filesystem::path& file, const ReadContext& context) {
    const auto table = std::make_shared<const WaterTable>(file, context);
    if (table->points().size() > 1) return openRawRun(pointsOf(table, file), context);
    return openLevelFill(gaugeIn(*table, file), context);
}

}  // namespace

void findTableRuns(std::span<const Candidate> files, const FloodOverrides& overrides, Findings& findings) {
    for (const Candidate& file : files) {
        if (file.asked == Candidate::Asked::Beside || file.head.find('\0') != std::string::npos) continue;
        const std::optional<WaterHeader> header = findWaterHeader(file.head, overrides.fields);
        // An AIS table's "ETA" is no level, and a river's survey is read by its sections.
        const auto isOfOtherData = [](const std::string& cell) {
            return Words(cell).hasAny({"mmsi", "section", "xs"});
        };
        if (!header || std::ranges::any_of(header->cells, isOfOtherData)) continue;
        // Observations have the same columns, and a gauge or a list of marks lies in many a run's folder.
        const bool isSeries = header->columns.hasPosition() && header->columns.hasTime();
        findings.runs.push_back({file.path,
                                 [path = file.path](const ReadContext& context) { return openTable(path, context); },
                                 isSeries ? Certainty::Generic : Certainty::Doubtful});
    }
}

}  // namespace hw
