#include "formats/table/gauge.hpp"

#include <cmath>

#include "core/error.hpp"
#include "core/text.hpp"

namespace hw {

Gauge gaugeIn(const WaterTable& table, const std::filesystem::path& file) {
    const WaterColumns& columns = table.header().columns;
    if (!columns.level)
        throw InputError(file,
                         "a gauge must give the water's level, not its depth. If it does, name the column in "
                         "flood.fields.level, or in a gauge's field.");
    Gauge gauge{file, table.header().cells[*columns.level], {}, {}, table.epoch(), columns.metresPerUnit};
    for (std::size_t step = 0; step < table.times().size(); ++step) {
        std::optional<float> level;
        for (const WaterTable::Row& row : table.rowsAt(step)) {
            // Gauges mark a gap with -999, 9999 and the like.
            if (std::abs(row.values[0]) < 9000 && row.values[0] != -999 && row.values[0] != -99) level = row.values[0];
        }
        if (!level) continue;
        gauge.times.push_back(table.times()[step]);
        gauge.levels.push_back(*level);
    }
    if (gauge.times.empty())
        throw InputError(file, "it has no level under " + inQuotes(gauge.name) +
                                   ". Name another column in flood.fields.level, or in a gauge's field.");
    return gauge;
}

}  // namespace hw
