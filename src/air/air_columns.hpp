#pragma once

#include "air/air_field.hpp"

namespace hw {

/// Finds points of a scene on a model's grid. Safe on any thread.
class GridFinder {
public:
    GridFinder(std::shared_ptr<const AirGrid> grid, const Crs& scene);

    /// Turns each into a column and a row, with their fractions; NaN beyond the grid's edge.
    void find(std::span<glm::dvec2> points) const;
    /// Around the whole grid, in the scene.
    const Box2& bounds() const { return bounds_; }

private:
    glm::dvec2 alongAxes(glm::dvec2 point) const;
    glm::dvec2 amongPoints(glm::dvec2 point, glm::dvec2 guess) const;

    std::shared_ptr<const AirGrid> grid_;
    Transform toGrid_;
    std::vector<glm::dvec2> points_;  ///< in the scene
    Box2 bounds_;
};

/// A field's values up one vertical line. A layer keeps its own value but for a blend at each edge, as deep as the
/// thinner of the two layers there: so a thin layer is not smeared through a thick one, and the total is kept.
struct AirProfile {
    /// NaN above the top. The lowest value holds downward as far as the ground.
    float at(double height) const;
    double meanOver(double from, double to) const;

    std::vector<double> heights;  ///< rising
    std::vector<float> values;
};

/// One step of a field, in memory.
class AirStep {
public:
    AirStep(const AirField& field, std::size_t step);

    /// At a column and a row from a GridFinder. `ground` is added to heights that count from it.
    void profileAt(glm::dvec2 place, double ground, AirProfile& profile) const;
    /// Whether it is zero all the way up there.
    bool isEmptyAt(glm::dvec2 place) const;

private:
    /// Bilinear, in one layer of `all`.
    float sample(const std::vector<float>& all, std::size_t layer, glm::dvec2 place) const;

    const AirField& field_;
    std::size_t columns_;
    std::vector<float> values_;
    std::vector<float> heights_;
    std::vector<float> mostInColumn_;
};

}  // namespace hw
