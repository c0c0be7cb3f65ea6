#pragma once

#include <filesystem>
#include <functional>
#include <optional>
#include <string>
#include <vector>

#include "core/reporter.hpp"
#include "core/time_shift.hpp"
#include "geo/crs.hpp"

namespace hw {

/// Where the middles of a model's columns are.
struct AirGrid {
    Crs crs;
    glm::ivec2 size;
    std::vector<double> xs, ys;      ///< each rising or falling; empty if the grid is known only by its points
    std::vector<glm::dvec2> points;  ///< row by row

    /// To the outer edges of its cells.
    Box2 bounds() const;
};

/// The heights of a model's layers, in metres.
struct AirLayers {
    bool aboveGround = true;  ///< else above the sea
    bool areEdges = false;    ///< there is one more than there are layers; else each value is at its height
    /// One for each, in the file's order; or that for every column, a height at a time.
    std::function<std::vector<float>(std::size_t step)> heights;
    std::string assumption;
};

/// One variable of a model, read a step at a time. Safe on any thread.
struct AirField {
    static constexpr std::size_t mostValues = 200'000'000;  ///< in a step

    std::string name;
    std::string variable;
    std::string unit;
    std::string format;
    bool isConcentration = true;  ///< if not, it is offered only when asked for by name
    std::vector<std::filesystem::path> files;
    std::shared_ptr<const AirGrid> grid;
    std::size_t layerCount = 1;
    AirLayers layers;
    std::vector<double> times;  ///< of each step, rising: instants if it is dated, or else seconds
    bool isDated = false;
    /// A layer at a time, row by row, with NaN where there is none. Throws InputError.
    std::function<std::vector<float>(std::size_t step)> read;
};

/// Files of concentrations, and what the user says of them.
struct AirSource {
    std::vector<std::filesystem::path> files;  ///< or folders
    std::string variable;                      ///< empty for the first
    Crs crs;
    std::vector<double> heights;  ///< of the layers' edges above the ground, in place of the files' own
    TimeShift shift;
    std::string key;  ///< such as "volumes[0]"; empty if the scene file does not name them
};

/// Every species, with the chosen one first. Files that follow on in time are joined. Throws InputError.
std::vector<AirField> readAirFields(const AirSource& source, Reporter& reporter);

/// Whether it is a netCDF file of concentrations, or a folder with one. Never throws.
bool holdsAir(const std::filesystem::path& path);

}  // namespace hw
