#include <fmt/core.h>

#include <algorithm>

#include "air/models.hpp"
#include "core/text.hpp"
#include "core/unit_names.hpp"
#include "formats/model_time.hpp"
#include "formats/netcdf/catalogue.hpp"
#include "formats/netcdf/roles.hpp"
#include "formats/run/names.hpp"

namespace hw {
namespace {

/// The system of a grid mapping that is given by its parameters; empty if it is not known here.
std::string projectionOf(const NetcdfAttributes& mapping) {
    static const std::map<std::string, const char*> names{{"lambert_conformal_conic", "lcc"},
                                                          {"transverse_mercator", "tmerc"},
                                                          {"polar_stereographic", "stere"},
                                                          {"stereographic", "stere"},
                                                          {"mercator", "merc"},
                                                          {"albers_conical_equal_area", "aea"},
                                                          {"lambert_azimuthal_equal_area", "laea"}};
    const auto name = names.find(mapping.text("grid_mapping_name"));
    if (name == names.end()) return {};
    std::string text = fmt::format("+proj={} +units=m", name->second);
    for (const auto& [attribute, key] : {std::pair("latitude_of_projection_origin", "lat_0"),
                                         {"longitude_of_central_meridian", "lon_0"},
                                         {"longitude_of_projection_origin", "lon_0"},
                                         {"straight_vertical_longitude_from_pole", "lon_0"},
                                         {"scale_factor_at_central_meridian", "k_0"},
                                         {"scale_factor_at_projection_origin", "k_0"},
                                         {"false_easting", "x_0"},
                                         {"false_northing", "y_0"},
                                         {"earth_radius", "R"},
                                         {"semi_major_axis", "a"},
                                         {"semi_minor_axis", "b"},
                                         {"inverse_flattening", "rf"}}) {
        const auto value = mapping.number(attribute);
        if (value.value_or(0) != 0) text += fmt::format(" +{}={}", key, value.value_or(0));
    }
    if (const std::vector<double> parallels = mapping.numbers("standard_parallel"); !parallels.empty())
        text += fmt::format(" +lat_ts={0} +lat_1={0} +lat_2={1}", parallels.front(), parallels.back());
    return text + (mapping.number("earth_radius") || mapping.number("semi_major_axis") ? "" : " +ellps=WGS84");
}

std::optional<double> metresIn(const NetcdfVariable& coordinate) {
    const std::string unit = lowercase(coordinate.attributes.text("units"));
    return unit == "km" || unit.starts_with("kilom") ? 1000 : metresPerNamedUnit(unit.substr(0, unit.find(' ')));
}

class CfReader {
public:
    explicit CfReader(SharedNetcdf file)
        : file_(std::move(file)),
          isFlexpart_(lowercase(file_->attributes().text("title")).find("flexpart") != std::string::npos) {}

    std::optional<AirField> read(const NetcdfVariable& variable) {
        const AirAxes axes = axesOf(variable);
        if (axes.x.empty() || axes.y.empty()) return std::nullopt;
        AirField field = fieldOf(file_, variable, axes);
        std::shared_ptr<const AirGrid>& grid = grids_[axes.x + ' ' + axes.y];
        if (!grid) grid = std::make_shared<AirGrid>(gridOf(variable, axes));
        field.format = isFlexpart_ ? "flexpart" : "cf";
        field.grid = grid;
        field.layers = layersOf(axes.z, field.layerCount);
        field.times = {0};
        if (!axes.time.empty()) readTimes(variable, axes.time, field);
        if (isFlexpart_ && variable.name.starts_with("spec")) {
            field.isConcentration = true;
            if (const std::string name = variable.attributes.text("long_name"); !name.empty())
                field.name = printable(name);
        }
        return field;
    }

private:
    const NetcdfVariable* coordinateOf(const std::string& dimension) const {
        const NetcdfVariable* own = file_->variable(dimension);
        return own != nullptr && own->dimensions.size() == 1 && own->dimensions[0].name == dimension ? own : nullptr;
    }

    /// Longitude or latitude at each point of the variable's grid.
    const NetcdfVariable* auxiliary(const NetcdfVariable& variable, bool isEast) const {
        const auto found = std::ranges::find_if(file_->variables(), [&](const NetcdfVariable& each) {
            return each.dimensions.size() == 2 && variable.axisOf(each.dimensions[0].name) &&
                   variable.axisOf(each.dimensions[1].name) &&
                   Words(each.name + ' ' + each.attributes.text("standard_name"))
                       .hasAny({isEast ? "lon" : "lat", isEast ? "longitude" : "latitude"});
        });
        return found == file_->variables().end() ? nullptr : &*found;
    }

    /// With no x if it has a dimension that is not understood.
    AirAxes axesOf(const NetcdfVariable& variable) const {
        AirAxes axes;
        if (const NetcdfVariable* east = auxiliary(variable, true);
            east != nullptr && auxiliary(variable, false) != nullptr)
            axes = {east->dimensions[1].name, east->dimensions[0].name};
        for (const NetcdfDimension& dimension : variable.dimensions) {
            if (dimension.name == axes.x || dimension.name == axes.y) continue;
            const NetcdfVariable* coordinate = coordinateOf(dimension.name);
            const NetcdfAttributes said = coordinate != nullptr ? coordinate->attributes : NetcdfAttributes();
            const Words name(dimension.name);
            const bool isHeight = lowercase(said.text("axis")) == "z" || !said.text("positive").empty() ||
                                  name.hasAny({"z", "zu", "lev", "level", "levels", "height", "alt", "altitude",
                                               "layer", "lay", "plev", "pressure"});
            const char side = coordinate != nullptr && !isHeight ? axisOf(*coordinate) : '\0';
            std::string* role = said.text("units").find("since") != std::string::npos || name.hasAny({"time", "t"})
                                    ? &axes.time
                                : isHeight    ? &axes.z
                                : side == 'x' ? &axes.x
                                : side == 'y' ? &axes.y
                                              : nullptr;
            if (role != nullptr && role->empty()) {
                *role = dimension.name;
            } else if (dimension.length > 1 && !isFlexpart_) {
                return {};
            }
        }
        return axes;
    }

    AirGrid gridOf(const NetcdfVariable& variable, const AirAxes& axes) const {
        const auto sideOf = [&](const std::string& name) {
            return variable.dimensions[variable.axisOf(name).value_or(0)].length;
        };
        AirGrid grid{Crs::lonLat(), glm::ivec2(sideOf(axes.x), sideOf(axes.y))};
        const NetcdfVariable *x = coordinateOf(axes.x), *y = coordinateOf(axes.y), *east = auxiliary(variable, true);
        const NetcdfVariable *north = auxiliary(variable, false),
                             *mapping = file_->variable(variable.attributes.text("grid_mapping"));
        std::string stated = statedCrsOf(*file_);
        if (stated.empty() && mapping != nullptr) stated = projectionOf(mapping->attributes);
        if (east != nullptr && north != nullptr &&
            (x == nullptr || y == nullptr || stated.empty() || isInDegrees(*x))) {
            grid.points = readPoints(*file_, *east, *north);
            return grid;
        }
        if (mapping != nullptr && mapping->attributes.text("grid_mapping_name").starts_with("rotated"))
            file_->fail(variable, "its grid is rotated, and has no longitudes and latitudes of its own. Add them.");
        grid.xs = readWhole<double>(*file_, *x);
        grid.ys = readWhole<double>(*file_, *y);
        if (isInDegrees(*x)) return grid;
        grid.crs = stated.empty() ? Crs() : Crs::parse(stated);
        const double scale = metresIn(*x).value_or(grid.crs.metresPerUnit()) / grid.crs.metresPerUnit();
        for (std::vector<double>* axis : {&grid.xs, &grid.ys}) {
            for (double& value : *axis) value *= scale;
        }
        return grid;
    }

    AirLayers layersOf(const std::string& dimension, std::size_t count) const {
        const NetcdfVariable* levels = coordinateOf(dimension);
        if (levels == nullptr) return guessedLayers(count);
        const std::string unit = lowercase(levels->attributes.text("units"));
        const double pascals = unit == "pa"                                                            ? 1
                               : unit == "hpa" || unit.starts_with("mb") || unit.starts_with("millib") ? 100
                                                                                                       : 0;
        const std::optional<double> metres = metresIn(*levels);
        std::vector<float> heights = readWhole<float>(*file_, *levels);
        const NetcdfVariable* bounds = file_->variable(levels->attributes.text("bounds"));
        const std::vector<float> pairs = bounds != nullptr ? readWhole<float>(*file_, *bounds) : std::vector<float>();
        if ((!metres && pascals == 0) || heights.size() != count) return guessedLayers(count);
        if (pairs.size() == 2 * count) {
            const bool falls = heights.back() < heights.front();
            heights = pairs;
            std::ranges::sort(heights);
            for (std::size_t i = 1; i <= count; ++i) heights[i] = heights[2 * i - 1];
            heights.resize(count + 1);
            if (falls) std::ranges::reverse(heights);
        } else if (isFlexpart_) {
            heights.insert(heights.begin(), 0);  // its heights are the layers' tops
        }
        for (float& height : heights)
            height = metres ? static_cast<float>(height * *metres) : standardHeightOf(height * pascals);
        AirLayers layers = fixedLayers(
            heights, heights.size() > count,
            metres ? "" : "it has no heights, so its pressure levels are placed by the standard atmosphere");
        const Words meaning(levels->name + ' ' + levels->attributes.text("standard_name") + ' ' +
                            levels->attributes.text("long_name"));
        layers.aboveGround = metres && (meaning.hasAny({"ground", "surface", "agl"}) ||
                                        !meaning.hasAny({"altitude", "sea", "msl", "asl"}));
        return layers;
    }

    void readTimes(const NetcdfVariable& variable, const std::string& dimension, AirField& field) const {
        const NetcdfVariable* clock = coordinateOf(dimension);
        const auto units = parseTimeUnits(clock != nullptr ? clock->attributes.text("units") : "");
        if (clock == nullptr && variable.dimensions[variable.axisOf(dimension).value_or(0)].length == 1) return;
        if (clock == nullptr || !units)
            file_->fail(variable, R"(its steps have no times. Give them units such as "hours since 2020-01-01".)");
        field.times = readWhole<double>(*file_, *clock);
        field.times.erase(std::ranges::find_if(field.times, [](double time) { return !std::isfinite(time); }),
                          field.times.end());
        if (field.times.empty()) file_->fail(*clock, "it has no whole step. Copy the file again.");
        for (double& time : field.times) time = time * units->secondsPerUnit + units->epoch.value_or(0);
        field.isDated = units->epoch.has_value();
    }

    SharedNetcdf file_;
    bool isFlexpart_;
    std::map<std::string, std::shared_ptr<const AirGrid>> grids_;
};

}  // namespace

std::vector<AirField> readCfFields(const SharedNetcdf& file) {
    CfReader reader(file);
    std::vector<AirField> fields;
    for (const NetcdfVariable& variable : file->variables()) {
        if (auto field = variable.dimensions.size() > 1 ? reader.read(variable) : std::nullopt)
            fields.push_back(std::move(*field));
    }
    return fields;
}

}  // namespace hw
