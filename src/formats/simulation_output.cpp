#include "formats/simulation_output.hpp"

#include <fcntl.h>
#include <fmt/core.h>
#include <netcdf.h>
#include <sys/file.h>
#include <unistd.h>

#include <algorithm>
#include <cmath>
#include <utility>

#include "core/error.hpp"
#include "core/time.hpp"
#include "formats/netcdf_file.hpp"
#include "geo/grid_mapping.hpp"
#include "geo/netcdf_lock.hpp"

namespace hw {
namespace {

namespace fs = std::filesystem;

constexpr int formatVersion = 1;
constexpr float noValue = -9999;

/// In the order of their ids.
enum Stored : std::uint8_t { timeId, xId, yId, bedId, levelId, depthId, uId, vId, volumesId };
struct Definition {
    const char* name;
    const char* standardName;
    const char* longName;
    const char* units;
};
constexpr std::array<Definition, 12> definitions{
    {{"time", "time", "Time", "s"},
     {"x", "projection_x_coordinate", "x of the cell's centre", "m"},
     {"y", "projection_y_coordinate", "y of the cell's centre", "m"},
     {"bed_level", "surface_altitude", "Ground, with any breaches", "m"},
     {"water_level", "water_surface_height_above_reference_datum", "Water level, where it is wet", "m"},
     {"water_depth", "sea_floor_depth_below_sea_surface", "Water depth", "m"},
     {"u", "sea_water_x_velocity", "Depth-averaged velocity along x", "m s-1"},
     {"v", "sea_water_y_velocity", "Depth-averaged velocity along y", "m s-1"},
     {"volume", "", "Water in the domain", "m3"},
     {"volume_through_edges", "", "Net gain through the edges since the start", "m3"},
     {"volume_from_inflows", "", "Gain from inflows since the start", "m3"},
     {"volume_from_rain", "", "Gain from rain since the start", "m3"}}};

void check(int status, const fs::path& file) {
    if (status != NC_NOERR) throw std::runtime_error(fmt::format("{}: {}.", file.string(), nc_strerror(status)));
}

std::vector<float> filled(std::vector<float> values) {
    std::ranges::replace_if(
        values, [](float value) { return std::isnan(value); }, noValue);
    return values;
}

void define(int id, const SimulationOutput::Header& header, const fs::path& file) {
    const auto say = [&](int variable, const std::string& name, const std::string& text) {
        if (!text.empty()) check(nc_put_att_text(id, variable, name.c_str(), text.size(), text.data()), file);
    };
    std::array<int, 3> axes{};
    check(nc_def_dim(id, "time", NC_UNLIMITED, axes.data()), file);
    check(nc_def_dim(id, "y", header.grid.rows, &axes[1]), file);
    check(nc_def_dim(id, "x", header.grid.columns, &axes[2]), file);
    for (int variable = 0; variable < std::ssize(definitions); ++variable) {
        const Definition& each = definitions.at(variable);
        const bool isGrid = variable >= bedId && variable < volumesId;
        const int firstAxis = variable == xId ? 2 : variable == yId || variable == bedId ? 1 : 0;
        int made = 0;
        check(nc_def_var(id, each.name, isGrid ? NC_FLOAT : NC_DOUBLE, isGrid ? 3 - firstAxis : 1, &axes.at(firstAxis),
                         &made),
              file);
        say(made, "standard_name", each.standardName);
        say(made, "long_name", each.longName);
        say(made, "units", each.units);
        if (isGrid) check(nc_put_att_float(id, made, "_FillValue", NC_FLOAT, 1, &noValue), file);
        if (isGrid && header.crs.known()) say(made, "grid_mapping", "crs");
    }
    say(xId, "axis", "X");
    say(yId, "axis", "Y");
    if (header.epoch) say(timeId, "units", "seconds since " + formatIsoTime(*header.epoch));
    if (int crs = 0; header.crs.known()) {
        check(nc_def_var(id, "crs", NC_INT, 0, nullptr, &crs), file);
        const GridMapping mapping = GridMapping::of(header.crs);
        say(crs, "grid_mapping_name", mapping.name);
        for (const auto& [name, values] : mapping.parameters)
            check(nc_put_att_double(id, crs, name.c_str(), NC_DOUBLE, values.size(), values.data()), file);
        say(crs, "crs_wkt", header.crs.wkt());
    }
    say(NC_GLOBAL, "Conventions", "CF-1.8");
    check(nc_put_att_int(id, NC_GLOBAL, "highwater_format", NC_INT, 1, &formatVersion), file);
    for (const auto& [name, text] : header.attributes) say(NC_GLOBAL, name, text);
    check(nc_enddef(id), file);

    for (const int axis : {0, 1}) {
        std::vector<double> centres(axis == 0 ? header.grid.columns : header.grid.rows);
        for (int i = 0; i < std::ssize(centres); ++i) centres[i] = header.grid.point(i, i)[axis];
        check(nc_put_var_double(id, xId + axis, centres.data()), file);
    }
    check(nc_put_var_float(id, bedId, filled(header.bed).data()), file);
}

void put(int id, std::size_t record, const SimulationOutput::Header& header, const SimulationOutput::Step& step,
         const fs::path& file) {
    const std::array<std::size_t, 3> start{record, 0, 0};
    const std::array count{std::size_t{1}, static_cast<std::size_t>(header.grid.rows),
                           static_cast<std::size_t>(header.grid.columns)};
    std::vector<float> level(header.bed.size());
    std::ranges::transform(header.bed, step.water.depth, level.begin(),
                           [&](float bed, float depth) { return depth > header.leastDepthM ? bed + depth : noValue; });
    check(nc_put_var1_double(id, timeId, &record, &step.time), file);
    int variable = levelId;
    for (const std::vector<float>* values : {&std::as_const(level), &step.water.depth, &step.water.u, &step.water.v})
        check(nc_put_vara_float(id, variable++, start.data(), count.data(), values->data()), file);
    for (const double& volume : step.volumes) check(nc_put_var1_double(id, variable++, &record, &volume), file);
}

}  // namespace

void SimulationOutput::refuseIfNewer(const NetcdfFile& file) {
    if (file.attributes().number("highwater_format").value_or(formatVersion) <= formatVersion) return;
    throw InputError(
        file.path(), "highwater_format",
        fmt::format("this Highwater reads version {} of a simulation's result. Use a newer Highwater.", formatVersion));
}

void SimulationOutput::create(const fs::path& file, const Header& header, const Step& first) {
    const NetcdfLock lock;
    writeAtomically(file, [&](const fs::path& draft) {
        int id = -1;
        check(nc_create(fs::absolute(draft).c_str(), NC_CLOBBER | NC_64BIT_OFFSET, &id), file);
        try {
            define(id, header, file);
            put(id, 0, header, first, file);
        } catch (...) {
            nc_abort(id);
            throw;
        }
        check(nc_close(id), file);
    });
}

SimulationOutput::SimulationOutput(fs::path file, const Header& header) : file_(std::move(file)), header_(header) {
    const NetcdfFile earlier(file_);
    refuseIfNewer(earlier);
    const NetcdfVariable* time = earlier.variable("time");
    if (earlier.attributes().text("highwater_setup") != header.attributes.at("highwater_setup") || time == nullptr ||
        time->id != timeId || time->dimensions.size() != 1) {
        throw InputError(file_,
                         "it is not of this simulation, whose ground, forcing or settings differ. Leave out "
                         "--resume to start again, or give another --output.");
    }
    steps_ = earlier.wholeLength(time->dimensions[0]);
    if (steps_ == 0) throw InputError(file_, "it has no whole step. Leave out --resume to start again.");
    claim_ = ::open(file_.c_str(), O_RDWR | O_CLOEXEC);
    const bool taken = claim_ >= 0 && ::flock(claim_, LOCK_EX | LOCK_NB) != 0 && errno == EWOULDBLOCK;
    const NetcdfLock lock;
    if (taken || nc_open(fs::absolute(file_).c_str(), NC_WRITE, &id_) != NC_NOERR) {
        ::close(claim_);
        throw InputError(file_, taken ? "another simulation is writing it. Stop that first."
                                      : "it cannot be written. Check its permissions.");
    }
    nc_set_fill(id_, NC_NOFILL, nullptr);
}

SimulationOutput::~SimulationOutput() {
    const NetcdfLock lock;
    nc_close(id_);
    ::close(claim_);
}

SimulationOutput::Step SimulationOutput::read(std::size_t step) const {
    const NetcdfLock lock;
    const std::array<std::size_t, 3> start{step, 0, 0};
    const std::array count{std::size_t{1}, static_cast<std::size_t>(header_.grid.rows),
                           static_cast<std::size_t>(header_.grid.columns)};
    Step found;
    check(nc_get_var1_double(id_, timeId, &step, &found.time), file_);
    int variable = depthId;
    for (std::vector<float>* values : {&found.water.depth, &found.water.u, &found.water.v}) {
        values->resize(header_.grid.count());
        check(nc_get_vara_float(id_, variable++, start.data(), count.data(), values->data()), file_);
    }
    for (double& volume : found.volumes) check(nc_get_var1_double(id_, variable++, &step, &volume), file_);
    return found;
}

void SimulationOutput::append(const Step& step) {
    const NetcdfLock lock;
    put(id_, steps_, header_, step, file_);
    check(nc_sync(id_), file_);
    ++steps_;
}

}  // namespace hw
