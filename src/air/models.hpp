#pragma once

#include "air/air_field.hpp"
#include "formats/netcdf_file.hpp"

namespace hw {

// One reader for each family. Each returns every variable that lies on its grid, or none if the file is not of its
// kind, and throws InputError.

using SharedNetcdf = std::shared_ptr<const NetcdfFile>;

std::vector<AirField> readCmaqFields(const SharedNetcdf& file);
std::vector<AirField> readWrfFields(const SharedNetcdf& file);
/// FLEXPART's too.
std::vector<AirField> readCfFields(const SharedNetcdf& file);

/// The names of a variable's dimensions. Those of time and height may be empty.
struct AirAxes {
    std::string x, y, z, time;
};

/// Reads a step in AirField's order, summed over any other dimension.
std::vector<float> readAirStep(const NetcdfFile& file, const NetcdfVariable& variable, const AirAxes& axes,
                               std::size_t step);
/// With the name, the unit, the count of layers and the way to read it. Throws InputError if it is too large.
AirField fieldOf(const SharedNetcdf& file, const NetcdfVariable& variable, const AirAxes& axes);

/// Above the level where the pressure is 1013.25 hPa, in the standard atmosphere.
float standardHeightOf(double pascals);
inline constexpr double standardPascals = 101325;
/// The same for every column and step.
AirLayers fixedLayers(std::vector<float> heights, bool areEdges, std::string assumption = {});
/// For a file that says nothing of them.
AirLayers guessedLayers(std::size_t count);

}  // namespace hw
