#include <algorithm>

#include "air/models.hpp"
#include "core/time.hpp"
#include "formats/netcdf/catalogue.hpp"

namespace hw {
namespace {

AirAxes axesWith(const char* layers) {
    return {"west_east", "south_north", layers, "Time"};
}

/// Each field of the model is a base state and a departure from it.
std::vector<float> sumOf(const NetcdfFile& file, const char* base, const char* departure, const AirAxes& axes,
                         std::size_t step) {
    std::vector<float> sum = readAirStep(file, *file.variable(base), axes, step);
    const std::vector<float> rest = readAirStep(file, *file.variable(departure), axes, step);
    if (rest.size() == sum.size()) std::ranges::transform(sum, rest, sum.begin(), std::plus());
    return sum;
}

AirLayers layersOf(const SharedNetcdf& file, std::size_t count, std::size_t columns) {
    const auto lengthOf = [&](const char* name, std::size_t rank) {
        const NetcdfVariable* variable = file->variable(name);
        return variable != nullptr && variable->dimensions.size() == rank ? variable->dimensions[1].length : 0;
    };
    if (lengthOf("PH", 4) > count && lengthOf("PHB", 4) > count) {
        return {true, true, [=](std::size_t step) {
                    std::vector<float> heights = sumOf(*file, "PHB", "PH", axesWith("bottom_top_stag"), step);
                    heights.resize((count + 1) * columns);
                    // The lowest is the model's own ground, which is coarser than the scene's.
                    for (std::size_t i = heights.size(); i-- > 0;)
                        heights[i] = (heights[i] - heights[i % columns]) / 9.81F;
                    return heights;
                }};
    }
    if (lengthOf("ZNW", 2) > count) {
        const NetcdfVariable* lid = file->variable("P_TOP");
        const double top = lid != nullptr ? readWhole<double>(*file, *lid).at(0) : 5000;
        std::vector<float> edges = readWhole<float>(*file, *file->variable("ZNW"));
        edges.resize(count + 1);
        for (float& edge : edges) edge = standardHeightOf(top + edge * (standardPascals - top));
        return fixedLayers(edges, true,
                           "it has no PH and PHB, so its eta levels are placed by the standard atmosphere");
    }
    return guessedLayers(count);
}

}  // namespace

std::vector<AirField> readWrfFields(const SharedNetcdf& file) {
    const NetcdfVariable *clock = file->variable("Times"), *east = file->variable("XLONG"),
                         *north = file->variable("XLAT");
    const auto isOnGrid = [](const NetcdfVariable* each) {
        return each != nullptr && each->axisOf("west_east") && each->axisOf("south_north");
    };
    if (clock == nullptr || clock->dimensions.size() != 2 || !isOnGrid(east) || !isOnGrid(north)) return {};
    std::vector<double> times;
    for (std::string text :
         file->readTexts(*clock, std::min<std::size_t>(file->wholeLength(clock->dimensions[0]), 1'000'000))) {
        std::ranges::replace(text, '_', 'T');
        const auto time = parseIsoTime(text);
        if (!time) break;
        times.push_back(*time);
    }
    if (times.empty()) file->fail(*clock, "it has no whole step with a date. Copy the file again.");

    // Its own points place it, whatever its projection, and also once it has been cropped.
    const AirAxes axes = axesWith("bottom_top");
    const std::vector<float> longitudes = fieldOf(file, *east, axes).read(0),
                             latitudes = fieldOf(file, *north, axes).read(0);
    const auto sideOf = [&](const std::string& name) {
        return east->dimensions[east->axisOf(name).value_or(0)].length;
    };
    const auto grid = std::make_shared<AirGrid>(AirGrid{Crs::lonLat(), glm::ivec2(sideOf(axes.x), sideOf(axes.y))});
    for (std::size_t i = 0; i < sideOf(axes.x) * sideOf(axes.y); ++i)
        grid->points.emplace_back(longitudes[i], latitudes[i]);

    std::vector<AirField> fields;
    for (const NetcdfVariable& variable : file->variables()) {
        if (!isOnGrid(&variable) || !variable.axisOf(axes.z)) continue;
        AirField& field = fields.emplace_back(fieldOf(file, variable, axes));
        field.format = "wrf-chem";
        field.grid = grid;
        field.layers = layersOf(file, field.layerCount, grid->points.size());
        field.isDated = true;
        field.times = times;
    }
    return fields;
}

}  // namespace hw
