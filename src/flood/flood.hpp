#pragma once

#include <functional>
#include <memory>
#include <optional>
#include <span>

#include "flood/flood_step.hpp"
#include "water_rules.h"

namespace hw {

/// A mesh in the scene's coordinates. It may have more nodes than the file, where it was cut at the map's edge.
struct PlacedMesh {
    Mesh mesh;
    /// For each node, its index in the file; empty if they are the same.
    std::vector<std::uint32_t> sourceNode;
    /// The direction in the scene of the file's x axis at a point, as a unit vector; unset if they agree.
    std::function<glm::vec2(glm::dvec2)> fileXAxisAt;
};

/// A moment of a run: `fraction` of the way from one step to the next. On a step, both are that step.
struct StepPair {
    std::size_t before = 0;
    std::size_t after = 0;
    float fraction = 0;
};

/// The model's own values at a point and a moment, before they meet the terrain.
struct FloodSample {
    double bed = 0;
    double bedRise = 0;                  ///< of a bed that moves, above `bed`
    double wetness = 0;                  ///< 1 at wet nodes and 0 at dry ones, linear in space and time
    std::optional<double> level;         ///< set where the wetness is above the WetRule's least
    std::optional<glm::dvec2> velocity;  ///< along the file's axes; set with `level` if the run has velocities
};

/// Water shows only where the wetness is above this.
inline constexpr double minimumWetness = MINIMUM_WETNESS;

/// Where water ends. A node's wetness is multiplied by `gain`, up to 1, and water shows where that is above `least`.
/// By cell, a node that is a quarter wet between two steps counts as wet, and water ends at the last wet nodes.
struct WetRule {
    explicit WetRule(const FloodInfo& run)
        : gain(run.wetByCell ? 1 / minimumWetness : 1), least(run.wetByCell ? 0.998 : minimumWetness) {}

    double gain;
    double least;
};

/// A model run in the scene's coordinates. Steps are read on demand and only a few are kept. Safe on any thread.
class Flood {
public:
    Flood(std::unique_ptr<FloodSource> source, PlacedMesh placed);
    ~Flood();

    const FloodInfo& info() const { return source_->info(); }
    const FloodSource& source() const { return *source_; }
    const IndexedMesh& mesh() const { return *mesh_; }
    const Box2& bounds() const;

    /// `time` is on the axis of FloodInfo::times, and is clamped to the run.
    StepPair stepsAt(double time) const;
    /// One step in the order of mesh()'s nodes. It reads the file unless the step was used lately.
    std::shared_ptr<const FloodStep> step(std::size_t index) const;
    /// Whether step() would return at once.
    bool holds(std::size_t index) const;

    /// Nothing outside the mesh. It may read the file.
    std::optional<FloodSample> sample(glm::dvec2 point, double time) const;
    std::optional<double> bedAt(glm::dvec2 point) const;
    /// Ground that the model does not cover is not known to be dry.
    bool covers(glm::dvec2 point) const { return bedAt(point).has_value(); }
    /// The sample at every step, leaving the held steps alone; empty outside the mesh. `keepGoing` is asked before
    /// each step with the fraction done, and may end the history early.
    std::vector<FloodSample> history(glm::dvec2 point, const std::function<bool(double)>& keepGoing = {}) const;

    /// Turns a velocity from the file's axes to the scene's.
    glm::vec2 toSceneAxes(glm::vec2 velocity, glm::dvec2 point) const;

private:
    class HeldSteps;

    std::unique_ptr<FloodSource> source_;
    std::function<glm::vec2(glm::dvec2)> fileXAxisAt_;
    std::unique_ptr<IndexedMesh> mesh_;
    std::unique_ptr<HeldSteps> held_;
};

/// The flood at one moment, for reading at many points. It holds its two steps. Safe on any thread.
class FloodMoment {
public:
    /// It may read the file.
    FloodMoment(const Flood& flood, double time);
    FloodMoment(const Flood& flood, std::shared_ptr<const FloodStep> before, std::shared_ptr<const FloodStep> after,
                double fraction);

    FloodSample at(const IndexedMesh::Location& location) const;
    /// All is unset outside the mesh. `near` is where the last point was, which is tried first, and is kept up.
    FloodSample at(glm::dvec2 point, std::optional<IndexedMesh::Location>& near) const;
    const Flood& flood() const { return flood_; }

private:
    const Flood& flood_;
    std::shared_ptr<const FloodStep> before_;
    std::shared_ptr<const FloodStep> after_;
    double fraction_;
};

}  // namespace hw
