#pragma once

#include <bitset>

#include "scene/changes.hpp"
#include "scene/scene.hpp"
#include "whatif/time_series.hpp"

namespace hw {

/// What a scene file says of its simulation, with defaults for the rest. Times are on the axis of the scene's flood.
struct SimulationPlan {
    static constexpr double mostSteps = 100000;  ///< that are saved
    /// West, east, south, north, and the sides of cells that have no ground.
    using Edges = std::bitset<5>;
    /// One number, or a raster of them.
    struct Surface {
        double value = 0;
        std::shared_ptr<const Terrain> raster;
    };
    struct Inflow {
        std::string name;
        glm::dvec2 position;
        double radiusM = 0;
        TimeSeries discharge;
    };

    /// A scene that gives no water of any kind is started and forced by its flood, about that flood's peak, which may
    /// take a reading of the whole run to find. Throws InputError, or Cancelled from `progress`.
    static SimulationPlan read(const Scene& scene, const DiskCache& cache, Reporter& progress);

    /// The area and the cell for a scenario, which may leave both to the plan.
    SampleGrid gridFor(const Scene& scene, const Scenario& scenario) const;
    /// Of the steps that are saved.
    std::vector<double> times() const;

    Scenario standing;  ///< the area, cell, barriers and so on of every run
    std::optional<double> epoch;
    double start = 0;
    double duration = 0;
    double saveEvery = 0;
    double leastDepthM = 0;
    Surface manning{0.03};
    bool buildingsAreSolid = false;

    std::optional<Surface> initialLevel;
    bool startsFromFlood = false;
    std::optional<TimeSeries> seaLevel;
    bool seaFromFlood = false;
    std::optional<Edges> seaEdges;
    Edges freeEdges;
    std::vector<Inflow> inflows;
    TimeSeries rain;
    std::vector<std::filesystem::path> files;  ///< that it has read
};

/// Those that are saved with the scene. Throws InputError.
std::vector<Scenario> savedScenarios(const Scene& scene);
/// Whatever the case of its name. Throws InputError.
std::size_t findScenario(const std::vector<Scenario>& scenarios, const std::string& name);

}  // namespace hw
