#pragma once

#include "formats/table/cells.hpp"
#include "formats/table/water_columns.hpp"

namespace hw {

/// A time as a table spells it, and the first line that does.
struct Stamp {
    std::string text;
    std::size_t line;
};

struct TableTimes {
    std::vector<double> seconds;  ///< of each stamp
    std::optional<double> epoch;
};

/// Reads all the times of one table alike: as dates, a spreadsheet's days, or numbers. Throws InputError.
TableTimes readStamps(const std::vector<Stamp>& stamps, const WaterHeader& header, const NumberStyle& numbers,
                      const std::filesystem::path& file, const ReadContext& context);

}  // namespace hw
