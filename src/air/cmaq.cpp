#include <fmt/core.h>

#include <algorithm>

#include "air/models.hpp"
#include "core/error.hpp"
#include "core/time.hpp"
#include "formats/netcdf/catalogue.hpp"

// The Models-3 I/O API, which CMAQ writes. The codes are those of its PARMS3.EXT.

namespace hw {
namespace {

class Header {
public:
    explicit Header(const NetcdfFile& file) : file_(file) {}

    double operator[](const char* name) const {
        const std::optional<double> value = file_.attributes().number(name);
        if (!value)
            throw InputError(file_.path(), name, "this attribute of its grid is missing. Write the file again.");
        return *value;
    }

private:
    const NetcdfFile& file_;
};

AirGrid gridOf(const NetcdfFile& file, glm::ivec2 size) {
    const Header header(file);
    const double type = header["gdtyp"];
    glm::dvec2 corner(header["xorig"], header["yorig"]);
    AirGrid grid{Crs::lonLat(), size};
    if (type != 1) {
        const double alpha = header["p_alp"], beta = header["p_bet"], gamma = header["p_gam"];
        const glm::dvec2 centre(header["xcent"], header["ycent"]);
        std::string projection;
        if (type == 2 || type == 9)
            projection =
                fmt::format("{} +lat_1={} +lat_2={} +lat_0={}", type == 2 ? "lcc" : "aea", alpha, beta, centre.y);
        if (type == 6) projection = fmt::format("stere +lat_0={} +lat_ts={}", alpha < 0 ? -90 : 90, beta);
        if (type == 7) projection = fmt::format("merc +lat_ts={}", alpha);
        if (projection.empty() && type != 5) {
            throw InputError(file.path(), "GDTYP",
                             fmt::format("a grid of type {} is not read. Regrid it to a Lambert, polar, Mercator, "
                                         "Albers or UTM grid, or to degrees.",
                                         type));
        }
        grid.crs = Crs::parse(
            type == 5 ? fmt::format("+proj=utm +zone={} +datum=WGS84{}", std::abs(alpha), alpha < 0 ? " +south" : "")
                      : fmt::format("+proj={} +lon_0={} +R=6370000 +units=m", projection, gamma));
        // Its x and y count from a centre of its own, which need not be the projection's.
        corner += type == 5 ? centre : Transform(Crs::lonLat(), grid.crs)(centre);
    }
    for (int i = 0; i < size.x; ++i) grid.xs.push_back(corner.x + (i + 0.5) * header["xcell"]);
    for (int i = 0; i < size.y; ++i) grid.ys.push_back(corner.y + (i + 0.5) * header["ycell"]);
    return grid;
}

AirLayers layersOf(const NetcdfFile& file, std::size_t count) {
    const std::vector<double> levels = file.attributes().numbers("vglvls");
    const double type = file.attributes().number("vgtyp").value_or(0),
                 top = file.attributes().number("vgtop").value_or(0);
    if (levels.size() <= count || levels[0] == levels[1]) return guessedLayers(count);
    std::vector<float> edges(levels.begin(), levels.begin() + static_cast<std::ptrdiff_t>(count) + 1);
    if (type == 5 || type == 6) {
        AirLayers layers = fixedLayers(edges, true);
        layers.aboveGround = type == 6;
        return layers;
    }
    const bool isPressure = type == 4;
    if (type == 3 || (!isPressure && (levels[0] > 1 || levels[1] > levels[0]))) return guessedLayers(count);
    for (float& edge : edges)
        edge =
            standardHeightOf(isPressure ? edge * (levels[0] < 2000 ? 100 : 1) : top + edge * (standardPascals - top));
    return fixedLayers(edges, true,
                       fmt::format("it has no heights, so its {} levels are placed by the standard atmosphere",
                                   isPressure ? "pressure" : "sigma"));
}

/// Empty if they have no date.
std::vector<double> timesOf(const NetcdfFile& file, const NetcdfVariable& flags) {
    const std::vector<double> all = readWhole<double>(file, flags);
    std::vector<double> times;
    for (std::size_t i = 0; i + 1 < all.size(); i += std::max<std::size_t>(2, 2 * flags.dimensions[1].length)) {
        const double date = all[i], clock = all[i + 1];
        const auto year = date > 1000e3 && date < 9999e3
                              ? parseIsoTime(fmt::format("{:.0f}-01-01T00:00Z", std::floor(date / 1000)))
                              : std::nullopt;
        // A run that was stopped has not flagged its last steps.
        if (!year) break;
        times.push_back(*year + 86400 * (std::fmod(date, 1000) - 1) + 3600 * std::floor(clock / 10000) +
                        60 * std::fmod(std::floor(clock / 100), 100) + std::fmod(clock, 100));
    }
    return times;
}

}  // namespace

std::vector<AirField> readCmaqFields(const SharedNetcdf& file) {
    const NetcdfVariable* flags = file->variable("TFLAG");
    if (flags == nullptr || flags->dimensions.size() != 3 || !file->attributes().number("gdtyp")) return {};
    const std::vector<double> times = timesOf(*file, *flags);
    std::shared_ptr<const AirGrid> grid;
    std::vector<AirField> fields;
    for (const NetcdfVariable& variable : file->variables()) {
        const auto& sides = variable.dimensions;
        if (sides.size() != 4 || sides[3].name != "COL" || file->wholeLength(sides[0]) == 0) continue;
        AirField& field =
            fields.emplace_back(fieldOf(file, variable, {sides[3].name, sides[2].name, sides[1].name, sides[0].name}));
        if (!grid) grid = std::make_shared<AirGrid>(gridOf(*file, glm::ivec2(sides[3].length, sides[2].length)));
        field.format = "cmaq";
        field.grid = grid;
        field.layers = layersOf(*file, field.layerCount);
        field.isDated = !times.empty();
        field.times = field.isDated ? times : std::vector{0.0};
    }
    return fields;
}

}  // namespace hw
