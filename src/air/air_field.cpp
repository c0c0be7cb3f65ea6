#include "air/air_field.hpp"

#include <fmt/core.h>

#include <algorithm>

#include "air/models.hpp"
#include "core/error.hpp"
#include "core/text.hpp"
#include "formats/model_time.hpp"

namespace hw {
namespace {

namespace fs = std::filesystem;

std::vector<AirField> fieldsIn(const fs::path& path) {
    const auto file = std::make_shared<const NetcdfFile>(path);
    for (const auto read : {readCmaqFields, readWrfFields}) {
        if (std::vector<AirField> fields = read(file); !fields.empty()) return fields;
    }
    return readCfFields(file);
}

void requireSoundGrid(const AirField& field) {
    const auto isSteady = [](const std::vector<double>& axis) {
        return std::ranges::all_of(axis, [](double value) { return std::abs(value) < 1e9; }) &&
               (std::ranges::adjacent_find(axis, std::greater_equal()) == axis.end() ||
                std::ranges::adjacent_find(axis, std::less_equal()) == axis.end());
    };
    const AirGrid& grid = *field.grid;
    const bool isWhole = grid.points.empty() ? std::ssize(grid.xs) == grid.size.x && std::ssize(grid.ys) == grid.size.y
                                             : std::ssize(grid.points) == std::ptrdiff_t{grid.size.x} * grid.size.y;
    if (std::min(grid.size.x, grid.size.y) < 2 || !isWhole || !isSteady(grid.xs) || !isSteady(grid.ys) ||
        !std::ranges::all_of(grid.points,
                             [](glm::dvec2 point) { return std::abs(point.x) <= 360 && std::abs(point.y) <= 90; })) {
        throw InputError(field.files[0], field.variable,
                         "its grid is under two cells across, or its coordinates are missing or out of order. Write "
                         "the file again.");
    }
}

bool areOfOneRun(const AirField& a, const AirField& b) {
    return a.variable == b.variable && a.layerCount == b.layerCount && a.isDated && b.isDated &&
           a.grid->xs == b.grid->xs && a.grid->ys == b.grid->ys && a.grid->points == b.grid->points &&
           a.layers.areEdges == b.layers.areEdges;
}

/// Their steps in order of time, the later file's where two have the same.
AirField joined(std::vector<AirField> parts) {
    AirField whole = parts[0];
    std::vector<double> times;
    std::vector<std::pair<std::size_t, std::size_t>> all, steps;
    whole.files.clear();
    for (std::size_t part = 0; part < parts.size(); ++part) {
        whole.files.push_back(parts[part].files[0]);
        for (std::size_t step = 0; step < parts[part].times.size(); ++step) all.emplace_back(part, step);
        times.insert(times.end(), parts[part].times.begin(), parts[part].times.end());
    }
    whole.times.clear();
    for (const std::size_t record : recordsInTimeOrder(times)) {
        whole.times.push_back(times[record]);
        steps.push_back(all[record]);
    }
    const auto held = std::make_shared<const std::vector<AirField>>(std::move(parts));
    whole.read = [held, steps](std::size_t step) { return (*held)[steps.at(step).first].read(steps[step].second); };
    whole.layers.heights = [held, steps](std::size_t step) {
        return (*held)[steps.at(step).first].layers.heights(steps[step].second);
    };
    return whole;
}

void applySource(AirField& field, const AirSource& source) {
    if (source.crs.known() && field.grid->points.empty()) {
        AirGrid grid = *field.grid;
        grid.crs = source.crs;
        field.grid = std::make_shared<const AirGrid>(std::move(grid));
    }
    if (source.heights.size() == field.layerCount + 1)
        field.layers = fixedLayers({source.heights.begin(), source.heights.end()}, true);
}

}  // namespace

Box2 AirGrid::bounds() const {
    Box2 box;
    for (const glm::dvec2& point : points) box.add({points[0].x + std::remainder(point.x - points[0].x, 360), point.y});
    if (!points.empty()) {
        const glm::dvec2 half = box.size() / glm::dvec2(size - 1) / 2.0;
        return {box.min - half, box.max + half};
    }
    box.add(glm::dvec2(1.5 * xs[0] - 0.5 * xs[1], 1.5 * ys[0] - 0.5 * ys[1]));
    box.add(glm::dvec2(1.5 * xs.back() - 0.5 * xs[xs.size() - 2], 1.5 * ys.back() - 0.5 * ys[ys.size() - 2]));
    return box;
}

bool holdsAir(const fs::path& path) {
    try {
        if (fs::is_directory(path)) return std::ranges::any_of(filesIn(path), holdsAir);
        return NetcdfFile::startsLikeOne(InputFile(path).read(0, 8192)) &&
               std::ranges::any_of(fieldsIn(path), &AirField::isConcentration);
    } catch (const std::exception&) {
        return false;
    }
}

std::vector<AirField> readAirFields(const AirSource& source, Reporter& reporter) {
    reporter.progress("Opening the concentrations");
    const auto isChosen = [wanted = lowercase(source.variable)](const AirField& field) {
        return wanted == lowercase(field.name) || wanted == lowercase(field.variable);
    };
    std::vector<std::vector<AirField>> runs;
    std::vector<std::string> names;
    for (const fs::path& path : source.files) {
        std::vector<fs::path> files{path};
        if (fs::is_directory(path)) std::erase_if(files = filesIn(path), std::not_fn(holdsAir));
        for (const fs::path& file : files) {
            for (AirField& field : fieldsIn(file)) {
                if (names.size() < 40 && std::ranges::count(names, inQuotes(field.name)) == 0)
                    names.push_back(inQuotes(field.name));
                if (!field.isConcentration && !isChosen(field)) continue;
                requireSoundGrid(field);
                applySource(field, source);
                const auto run =
                    std::ranges::find_if(runs, [&](const auto& parts) { return areOfOneRun(parts[0], field); });
                (run == runs.end() ? runs.emplace_back() : *run).push_back(std::move(field));
            }
        }
    }
    std::vector<AirField> fields;
    for (std::vector<AirField>& parts : runs) {
        AirField field = joined(std::move(parts));
        if (std::ranges::count(fields, field.name, &AirField::name) > 0)
            field.name = printable(fmt::format("{} in {}", field.name, field.files[0].filename().string()));
        fields.push_back(std::move(field));
    }
    const auto chosen = source.variable.empty() ? fields.begin() : std::ranges::find_if(fields, isChosen);
    if (chosen == fields.end()) {
        throw InputError(
            source.files.at(0),
            names.empty() ? "it has no variable on a grid. Give CF netCDF, or the output of CMAQ, WRF-Chem or FLEXPART."
                          : fmt::format(R"(it has no {}. Give --species, or "variable", as {}.)",
                                        source.variable.empty() ? "variable in a unit of concentration"
                                                                : inQuotes(source.variable),
                                        listOf(names, "or")));
    }
    std::rotate(fields.begin(), chosen, chosen + 1);
    if (!source.heights.empty() && source.heights.size() != fields[0].layerCount + 1) {
        throw InputError(fields[0].files[0], fmt::format(R"(it has {} layers, so "heights" must list their {} edges.)",
                                                         fields[0].layerCount, fields[0].layerCount + 1));
    }
    return fields;
}

}  // namespace hw
