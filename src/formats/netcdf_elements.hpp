#pragma once

#include "flood/flood_source.hpp"
#include "formats/netcdf_file.hpp"

namespace hw {

/// Reads a table of each element's corners as triangles. It may count from 0 or 1, be transposed, and mix sizes with
/// any padding. Throws InputError.
std::vector<Triangle> readElements(const NetcdfFile& file, const NetcdfVariable& table,
                                   std::span<const glm::dvec2> nodes);

/// Throws InputError if `count` is beyond `most`, or beyond what a file of this size could hold however compressed.
void requirePlausible(const NetcdfFile& file, const NetcdfVariable& variable, std::size_t count, std::size_t most);

}  // namespace hw
