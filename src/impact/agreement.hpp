#pragma once

#include "impact/exposure.hpp"

namespace hw {

/// How a model's levels differ from those observed. An error is the model's less the observed.
struct Agreement {
    std::size_t count = 0;  ///< of the observations that the model has water for
    std::size_t dry = 0;    ///< of the others
    double sum = 0;
    double sumOfSquares = 0;

    /// NaN counts as dry.
    void add(double errorM);
    double biasM() const { return sum / static_cast<double>(count); }
    double rmseM() const { return std::sqrt(sumOfSquares / static_cast<double>(count)); }
};

/// The model's level at each point, at every step, whether or not it is above the terrain; NaN where it has none.
std::vector<std::vector<float>> levelsThroughRun(const Scene& scene, std::span<const glm::dvec2> points,
                                                 const std::function<void(double)>& progress);

/// At each of the gauge's own times, with `modelled` linear between the run's steps.
Agreement agreementAt(const GaugeStation& gauge, std::span<const float> modelled, const Flood& flood);

/// A mark is surveyed on a wall or a slope, which a model's terrain may leave just dry.
inline constexpr double markReachM = 30;

/// The highest level at each of the scene's high-water marks, or at the nearest point within markReachM that floods;
/// NaN if there is none.
std::vector<double> peaksAtMarks(const Scene& scene, const std::function<void(double)>& progress);

}  // namespace hw
