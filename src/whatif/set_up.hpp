#pragma once

#include "solver/basin.hpp"
#include "whatif/plan.hpp"

namespace hw {

/// A plan and a scenario laid on a grid: all that a solver needs.
class SetUp {
public:
    /// Throws InputError.
    SetUp(std::shared_ptr<const Scene> scene, SimulationPlan given, const Scenario& scenario);

    /// From that time to the next at which some forcing bends, or to `until`. It may read the scene's flood.
    Forcing forcing(double time, double until) const;
    /// The same only if a run would give the same water at each time. Its duration plays no part.
    std::string fingerprint() const;

    SimulationPlan plan;
    std::string label;
    Basin basin;
    std::vector<float> ground;  ///< the bed, also under solid buildings
    BasinWater initial;

private:
    struct Source {
        TimeSeries discharge;
        std::vector<std::size_t> ports;  ///< into Basin::sources
    };

    void layGround();
    void openEdges();
    void fill();
    void fillFromSea(std::vector<float>& levels) const;
    void addSource(const std::string& name, glm::dvec2 position, double radiusM, TimeSeries discharge);
    glm::dvec2 centreOf(std::size_t cell) const;

    std::shared_ptr<const Scene> scene_;
    std::vector<std::optional<IndexedMesh::Location>> inFlood_;  ///< for each opening, if the flood is the sea
    std::vector<Source> sources_;
};

}  // namespace hw
