#include <cmath>

#include "core/text.hpp"
#include "formats/limits.hpp"
#include "formats/netcdf/catalogue.hpp"
#include "formats/netcdf/roles.hpp"
#include "formats/run/names.hpp"
#include "formats/simulation_output.hpp"

namespace hw {
namespace {

struct Grid {
    const NetcdfVariable* x;
    const NetcdfVariable* y;
    NetcdfDimension rows;
    NetcdfDimension columns;
};

std::vector<glm::dvec2> centresOf(const NetcdfFile& file, const Grid& grid) {
    const std::size_t rows = grid.rows.length, columns = grid.columns.length;
    std::vector<glm::dvec2> centres(rows * columns);
    for (const int axis : {0, 1}) {
        const NetcdfVariable& stored = axis == 0 ? *grid.x : *grid.y;
        const std::vector<double> values = readWhole<double>(file, stored);
        const bool byRow = stored.dimensions[0].name == grid.rows.name, whole = stored.dimensions.size() == 2;
        const std::size_t rowStride = byRow ? (whole ? columns : 1) : (whole ? 1 : 0);
        const std::size_t columnStride = byRow ? (whole ? 1 : 0) : (whole ? rows : 1);
        if ((rows - 1) * rowStride + (columns - 1) * columnStride >= values.size())
            file.fail(stored, "it is cut short. Copy the file again.");
        for (std::size_t i = 0; i < centres.size(); ++i)
            centres[i][axis] = values[i / columns * rowStride + i % columns * columnStride];
    }
    return centres;
}

/// The coordinates are the cells' centres, so the grid reaches half a cell beyond them. It may be turned or curved.
Polygons meshOf(const NetcdfFile& file, const Grid& grid, bool inDegrees) {
    std::vector<glm::dvec2> centres = centresOf(file, grid);
    const std::size_t rows = grid.rows.length, columns = grid.columns.length;
    for (std::size_t i = 1; inDegrees && i < centres.size(); ++i) {
        const double turns = std::round((centres[i].x - centres[i % columns == 0 ? i - columns : i - 1].x) / 360);
        if (std::isfinite(turns)) centres[i].x -= 360 * turns;
    }
    std::vector<glm::dvec2> nodes;
    nodes.reserve((rows + 1) * (columns + 1));
    for (std::size_t row = 0; row <= rows; ++row) {
        for (std::size_t column = 0; column <= columns; ++column) {
            const std::size_t i = std::clamp<std::size_t>(row, 1, rows - 1),
                              j = std::clamp<std::size_t>(column, 1, columns - 1);
            const auto along = [&](std::size_t line) {
                return glm::mix(centres[line * columns + j - 1], centres[line * columns + j],
                                0.5 + static_cast<double>(column) - static_cast<double>(j));
            };
            glm::dvec2& node = nodes.emplace_back(
                glm::mix(along(i - 1), along(i), 0.5 + static_cast<double>(row) - static_cast<double>(i)));
            if (inDegrees && std::abs(node.y) > 90) node.y = std::copysign(90, node.y);
        }
    }
    Polygons mesh = gridOfCells(std::move(nodes), columns);
    mesh.centres = std::move(centres);
    // A curved grid may leave out the coordinates of its land.
    const auto isLost = [](glm::dvec2 point) { return std::isnan(point.x + point.y); };
    const auto some = std::ranges::find_if_not(mesh.nodes, isLost);
    if (grid.x->dimensions.size() == 1 || some == mesh.nodes.end()) return mesh;
    mesh.dropIf([&](std::size_t cell) {
        return std::ranges::any_of(mesh.of(cell), [&](std::uint32_t node) { return isLost(mesh.nodes[node]); });
    });
    std::ranges::replace_if(mesh.nodes, isLost, glm::dvec2(*some));
    return mesh;
}

/// The grid that `values` lies on, in its own order.
std::optional<Grid> gridOf(const NetcdfFile& file, const NetcdfVariable& values) {
    const auto coordinate = [&](char axis) -> const NetcdfVariable* {
        const NetcdfVariable* found = nullptr;
        for (const NetcdfVariable& each : file.variables()) {
            const auto isShared = [&](const NetcdfDimension& dimension) {
                return values.axisOf(dimension.name).has_value();
            };
            const bool fits = !each.dimensions.empty() && each.dimensions.size() <= 2 &&
                              std::ranges::all_of(each.dimensions, isShared);
            if (fits && axisOf(each) == axis && (found == nullptr || each.dimensions.size() < found->dimensions.size()))
                found = &each;
        }
        return found;
    };
    const NetcdfVariable *x = coordinate('x'), *y = coordinate('y');
    if (x == nullptr || y == nullptr || x->dimensions.size() != y->dimensions.size()) return std::nullopt;
    std::vector<NetcdfDimension> sides;
    for (const NetcdfDimension& dimension : values.dimensions) {
        if (x->axisOf(dimension.name) || y->axisOf(dimension.name)) sides.push_back(dimension);
    }
    if (sides.size() != 2 || sides[0].length < 2 || sides[1].length < 2) return std::nullopt;
    return Grid{x, y, sides[0], sides[1]};
}

}  // namespace

bool describeGrid(NetcdfCatalogue& from, bool anyVariable) {
    const NetcdfFile& file = *from.file;
    SimulationOutput::refuseIfNewer(file);
    for (const NetcdfVariable& each : file.variables()) {
        Variable probe{.times = each.dimensions.size() > 2 ? sharedTimes({}) : nullptr};
        giveRole(probe, each, "");
        const std::optional<Grid> grid =
            isWater(probe.role) || (anyVariable && axisOf(each) == 0) ? gridOf(file, each) : std::nullopt;
        if (!grid) continue;
        // Dry land compresses very well.
        const double cells = static_cast<double>(grid->rows.length) * static_cast<double>(grid->columns.length);
        if (!isPlausible(cells, mostCells, 2 * file.bytes())) file.fail(each, implausible(cells, mostCells));
        RawRun& run = from.run;
        run.info.format = from.isFrom("sfincs") ? "sfincs" : from.isFrom("tuflow") ? "tuflow-grid" : "netcdf-grid";
        run.info.label = printable(file.attributes().text("highwater_label").substr(0, 220));
        run.cells = grid->rows.length * grid->columns.length;
        run.nodes = (grid->rows.length + 1) * (grid->columns.length + 1);
        from.locateBy(*grid->x);
        run.readMesh = [held = from.file, found = *grid, inDegrees = isInDegrees(*grid->x)] {
            return meshOf(*held, found, inDegrees);
        };
        from.addVariables(Site::Cells, {grid->rows.name, grid->columns.name});
        return true;
    }
    return false;
}

}  // namespace hw
