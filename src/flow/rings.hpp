#pragma once

#include <optional>
#include <vector>

#include "scene/scene.hpp"

namespace hw {

/// How far apart lines are drawn, so that they are as dense at any distance. It depends on the eye's position and not
/// on where a screen faces.
struct Spacing {
    static constexpr double usualPoints = 30;

    glm::dvec3 eye;
    double radiansPerPoint = 0.001;
    double points = usualPoints;

    /// The width of a point on level water there: the mean of its length and its breadth.
    double metresPerPointAt(glm::dvec3 point) const;
    /// The power of two that is wanted there, in metres, with a fraction.
    double levelAt(glm::dvec3 point) const { return std::log2(points * metresPerPointAt(point)); }
};

/// A square about the eye, within which lines 2^level apart may be seen. It moves in jumps, with its lattice fixed to
/// the ground.
struct Ring {
    int level = 0;
    glm::dvec2 low;
    glm::dvec2 high;

    double spacing() const { return std::exp2(level); }
    Box2 area() const { return {low, high}; }
    bool operator==(const Ring&) const = default;
};

/// The coarsest first, for water in `area` that lies between those two levels.
std::vector<Ring> ringsAround(const Spacing& spacing, const Box2& area, glm::dvec2 waterLevels);

/// The water in those rings at one moment, cut by the ground as each ring sees it.
class RingWater {
public:
    /// This many samples of the ground lie between two lines.
    static constexpr int samplesPerSpacing = 4;

    struct Ground {
        SampleGrid grid;
        std::vector<float> heights;
    };
    struct Flow {
        glm::dvec2 velocity;  ///< along the scene's axes
        double level = 0;
        double spacing = 0;  ///< of the finest ring that holds the point
    };
    using Near = std::optional<IndexedMesh::Location>;

    /// What `last` knows of the ground is used again.
    RingWater(const Scene& scene, double time, std::vector<Ring> rings, const RingWater* last = nullptr);

    const std::vector<Ring>& rings() const { return rings_; }
    const Ground& groundOf(std::size_t ring) const { return *grounds_[ring]; }
    const FloodMoment& moment() const { return moment_; }

    /// Nothing on dry land, or outside every ring.
    std::optional<Flow> at(glm::dvec2 point, Near& near) const;

private:
    FloodMoment moment_;
    std::vector<Ring> rings_;
    std::vector<std::shared_ptr<const Ground>> grounds_;
};

/// From 0 to 1, the same on every machine.
double hashed(glm::dvec2 cell, int salt);

}  // namespace hw
