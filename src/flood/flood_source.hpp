#pragma once

#include <array>
#include <cstdint>
#include <filesystem>
#include <optional>
#include <string>
#include <vector>

#include "core/geometry.hpp"

namespace hw {

using Triangle = std::array<std::uint32_t, 3>;

/// The points that carry a model's values, and the triangles across which those are linear. A reader whose model has
/// polygons, or values on cells, presents them as triangles about their centres.
struct Mesh {
    std::vector<glm::dvec2> nodes;
    std::vector<float> bed;           ///< metres, up
    std::vector<Triangle> triangles;  ///< indices into `nodes`, wound either way
};

/// One time step, with a value for each node.
struct StepValues {
    std::vector<float> level;         ///< metres, up; NaN where dry
    std::vector<glm::vec2> velocity;  ///< m/s along the file's axes; zero where dry; empty if the run has none
    std::vector<float> bedRise;       ///< metres above Mesh::bed; empty unless the bed moves
};

struct FloodInfo {
    std::string format;  ///< such as "adcirc-netcdf"
    std::vector<std::filesystem::path> files;
    std::vector<double> times;    ///< of each step, in seconds from the run's own zero, strictly rising
    std::optional<double> epoch;  ///< the instant of that zero, if the run has a date
    bool hasVelocity = false;
    bool isMaximum = false;      ///< its one step holds each node's highest level, which is not one instant
    std::string crs;             ///< as the files state it, in a form that Crs::parse accepts; or empty
    double metresPerXyUnit = 1;  ///< of x and y, for when no CRS gives their unit

    /// The model says which cells are wet, so water shows only between nodes that are all wet. See WetRule.
    bool wetByCell = false;
    bool hasBed = true;     ///< if not, Mesh::bed is the terrain's or is made up, and gives no depth
    bool bedMoves = false;  ///< Mesh::bed is then the lowest that it was found at
    std::string label;      ///< to be shown with water that is no model's
    /// What was taken for each, in words; empty for none.
    struct Taken {
        std::string level, bed, velocity;
    } taken;

    bool isWhatIf() const { return label.starts_with("What-if"); }
    /// It is computed here, as it is shown.
    bool isLive() const { return format == "simulation"; }
    /// It stands in for the flood of a scene that has none, and has no water.
    bool isAbsent() const { return format == "none"; }
    bool awaitsSimulation() const { return isAbsent() && !label.empty(); }
};

/// What every model's reader provides.
class FloodSource {
public:
    virtual ~FloodSource() = default;

    virtual const FloodInfo& info() const = 0;
    /// x and y are in the file's own coordinates. Every index is in range and every number finite.
    virtual Mesh readMesh() const = 0;
    /// Reads that step alone. Safe on any thread. Throws InputError if the file has been damaged since opening.
    virtual StepValues readStep(std::size_t step) const = 0;
    /// The same levels without the velocities, for scanning a whole run.
    virtual std::vector<float> readLevels(std::size_t step) const { return readStep(step).level; }
    /// How many of the first steps can be read. It is never zero, and grows only while a run is computed here.
    virtual std::size_t stepsReady() const { return info().times.size(); }
    bool isComplete() const { return stepsReady() == info().times.size(); }
    double lastReadyTime() const { return info().times[stepsReady() - 1]; }
};

}  // namespace hw
