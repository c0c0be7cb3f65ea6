#pragma once

#include "formats/table/level_fill.hpp"
#include "formats/table/water_table.hpp"

namespace hw {

/// The levels in a table that has one position or none, less its gaps. Throws InputError.
Gauge gaugeIn(const WaterTable& table, const std::filesystem::path& file);

}  // namespace hw
