#include "impact/agreement.hpp"

#include <algorithm>
#include <numbers>

namespace hw {

void Agreement::add(double errorM) {
    ++(std::isnan(errorM) ? dry : count);
    if (std::isnan(errorM)) return;
    sum += errorM;
    sumOfSquares += errorM * errorM;
}

std::vector<std::vector<float>> levelsThroughRun(const Scene& scene, std::span<const glm::dvec2> points,
                                                 const std::function<void(double)>& progress) {
    constexpr float belowAnyWater = -20000;
    Sites sites = Sites::ofPoints(scene, points);
    std::ranges::fill(sites.ground, belowAnyWater);
    std::vector<std::vector<float>> series(points.size());
    const auto note = [&](std::size_t, std::span<const float> levels) {
        for (std::size_t site = 0; site < levels.size(); ++site) series[site].push_back(levels[site]);
    };
    if (!points.empty()) scanRun(scene, sites, {.velocities = false, .afterStep = note, .progress = progress});
    return series;
}

Agreement agreementAt(const GaugeStation& gauge, std::span<const float> modelled, const Flood& flood) {
    Agreement agreement;
    for (std::size_t i = 0; i < gauge.times.size(); ++i) {
        const StepPair steps = flood.stepsAt(gauge.times[i]);
        agreement.add(glm::mix(modelled[steps.before], modelled[steps.after], steps.fraction) - gauge.levels[i]);
    }
    return agreement;
}

std::vector<double> peaksAtMarks(const Scene& scene, const std::function<void(double)>& progress) {
    constexpr int rings = 6, spokes = 12;
    std::vector<glm::dvec2> offsets(1);
    for (int ring = 1; ring <= rings; ++ring) {
        for (int spoke = 0; spoke < spokes; ++spoke) {
            const double angle = 2 * std::numbers::pi * spoke / spokes;
            offsets.push_back(glm::dvec2(std::cos(angle), std::sin(angle)) * (markReachM * ring / rings));
        }
    }
    std::vector<glm::dvec2> points;
    for (const HighWaterMark& mark : scene.highWaterMarks) {
        for (const glm::dvec2& offset : offsets) points.push_back(mark.position + offset);
    }
    if (points.empty()) return {};
    const std::vector<Exposure> exposures =
        scanRun(scene, Sites::ofPoints(scene, points), {.velocities = false, .progress = progress});
    std::vector<double> peaks;
    for (std::size_t first = 0; first < points.size(); first += offsets.size()) {
        const auto around = std::span(exposures).subspan(first, offsets.size());
        const auto nearest = std::ranges::find_if(around, &Exposure::floods);
        peaks.push_back(nearest == around.end() ? NAN : nearest->levelM);
    }
    return peaks;
}

}  // namespace hw
