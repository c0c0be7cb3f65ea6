#include "air/models.hpp"

#include <fmt/core.h>

#include <algorithm>
#include <utility>

#include "core/text.hpp"
#include "formats/limits.hpp"
#include "formats/run/names.hpp"

namespace hw {
namespace {

bool isConcentration(const NetcdfVariable& variable) {
    const Words unit(variable.attributes.text("units"));
    const Words meaning(variable.attributes.text("standard_name") + ' ' + variable.attributes.text("long_name"));
    // Per square metre or per second, it is what has fallen or is given off.
    const bool isFlux =
        unit.hasAny({"s", "h", "hr", "ha"}) || variable.attributes.text("units").find('2') != std::string::npos;
    return !isFlux && !meaning.hasAny({"density", "humidity", "water"}) &&
           (unit.hasAny({"ppm", "ppmv", "ppb", "ppbv", "ppt", "pptv", "micrograms", "microgram"}) ||
            unit.hasAny({"g", "mg", "ug", "ng", "pg", "bq", "mbq", "mol", "nmol", "umol"}) ||
            meaning.hasAny({"concentration"}) || (meaning.hasAny({"mole", "mass"}) && meaning.hasAny({"fraction"})));
}

}  // namespace

std::vector<float> readAirStep(const NetcdfFile& file, const NetcdfVariable& variable, const AirAxes& axes,
                               std::size_t step) {
    const std::size_t rank = variable.dimensions.size();
    NetcdfFile::Indices start(rank), count(rank), strides(rank);
    std::size_t values = 1, kept = 1;
    for (std::size_t i = 0; i < rank; ++i) {
        const bool isTime = variable.dimensions[i].name == axes.time;
        start[i] = isTime ? step : 0;
        values *= count[i] = isTime ? 1 : variable.dimensions[i].length;
    }
    for (const std::string* name : {&axes.x, &axes.y, &axes.z}) {
        if (const auto axis = variable.axisOf(*name)) strides[*axis] = std::exchange(kept, kept * count[*axis]);
    }
    std::vector<float> stored(values), ordered(kept);
    file.readSlab<float>(variable, start, count, stored);
    NetcdfFile::Indices at(rank);
    for (std::size_t from = 0, to = 0; from < values; ++from) {
        // Fill values that no attribute owns up to are far beyond any concentration.
        ordered[to] += std::abs(stored[from]) < 1e30F ? stored[from] : NAN;
        for (std::size_t axis = rank; axis-- > 0;) {
            to += strides[axis];
            if (++at[axis] < count[axis]) break;
            to -= strides[axis] * std::exchange(at[axis], 0);
        }
    }
    return ordered;
}

AirField fieldOf(const SharedNetcdf& file, const NetcdfVariable& variable, const AirAxes& axes) {
    double values = 1;
    for (const NetcdfDimension& dimension : variable.dimensions)
        values *= dimension.name == axes.time ? 1 : static_cast<double>(dimension.length);
    if (values > AirField::mostValues || values == 0) file->fail(variable, implausible(values, AirField::mostValues));
    const auto layers = variable.axisOf(axes.z);
    return {.name = printable(variable.name),
            .variable = variable.name,
            .unit = printable(variable.attributes.text("units").substr(0, 40)),
            .isConcentration = isConcentration(variable),
            .files = {file->path()},
            .layerCount = layers ? variable.dimensions[*layers].length : 1,
            .read = [file, &variable, axes](std::size_t step) { return readAirStep(*file, variable, axes, step); }};
}

float standardHeightOf(double pascals) {
    constexpr double tropopausePa = 22632, tropopauseM = 11000, scaleHeightM = 6341.6;
    return static_cast<float>(pascals > tropopausePa
                                  ? 44330.8 * (1 - std::pow(pascals / standardPascals, 0.190263))
                                  : tropopauseM + scaleHeightM * std::log(tropopausePa / std::max(pascals, 1.0)));
}

AirLayers fixedLayers(std::vector<float> heights, bool areEdges, std::string assumption) {
    return {true, areEdges, [heights = std::move(heights)](std::size_t) { return heights; }, std::move(assumption)};
}

AirLayers guessedLayers(std::size_t count) {
    std::vector<float> edges{0};
    for (float thickness = 50; edges.size() <= count; thickness = std::min(1.15F * thickness, 600.0F))
        edges.push_back(edges.back() + thickness);
    return fixedLayers(
        edges, true,
        fmt::format("it has no heights, so its lowest layer is taken to be 50 m thick{}",
                    count == 1 ? "" : fmt::format(", and each 15% more than the last, up to {:.0f} m", edges.back())));
}

}  // namespace hw
