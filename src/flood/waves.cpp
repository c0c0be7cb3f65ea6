#include "flood/waves.hpp"

#include <algorithm>
#include <numbers>

#include "core/units.hpp"

namespace hw {
namespace {

constexpr double turn = 2 * std::numbers::pi;
/// Keeps any octave from being twice another, which would show as a fixed pattern.
constexpr std::array<double, WAVE_OCTAVES> detuning = {0.93, 0.81, 0.98, 0.86, 0.95, 0.83, 1.0, 0.88};
/// Long waves are gentler, or they would pass for a swell that the model did not compute.
constexpr std::array<double, WAVE_OCTAVES> steepnesses = {0.07, 0.075, 0.075, 0.06, 0.04, 0.022, 0.012, 0.007};

constexpr double stillSpeed = 0.01;        // m/s: slower water has no waves
constexpr double fullStrengthSpeed = 1.0;  // m/s

/// The tile, and room around it for the corners of its outermost patches and their neighbouring cells.
constexpr int marginPoints = 4;
constexpr int flowDepth = 5;

glm::dvec2 latticePoint(const WaveTileAddress& tile, int column, int row) {
    return glm::dvec2(tile.index) * double{WAVE_TILE_POINTS} + glm::dvec2(column, row);
}

std::uint32_t encode(glm::vec2 velocity, glm::dvec2 point) {
    const double speed = glm::length(velocity);
    if (!(speed > stillSpeed)) return 0;
    const auto direction =
        std::lround(std::atan2(velocity.y, velocity.x) / turn * WAVE_DIRECTIONS) & (WAVE_DIRECTIONS - 1);
    const double angle = static_cast<double>(direction) * turn / WAVE_DIRECTIONS;
    const auto phase =
        std::lround((std::cos(angle) * point.x + std::sin(angle) * point.y) * WAVE_PHASES) & (WAVE_PHASES - 1);
    const auto strength = std::lround(std::sqrt(std::min(speed / fullStrengthSpeed, 1.0)) * (WAVE_STRENGTHS - 1));
    return static_cast<std::uint32_t>(direction + WAVE_DIRECTIONS * (phase + WAVE_PHASES * strength));
}

std::vector<std::uint32_t> steerAtStep(const Flood& flood, const FlowQuadtree& flow, const WaveTileAddress& tile,
                                       const FloodStep& step) {
    std::vector<std::uint32_t> points(std::size_t{WAVE_TILE_POINTS} * WAVE_TILE_POINTS);
    const FlowQuadtree::Values values = flow.velocities(step);
    if (std::isnan(values[0].x)) return points;

    const double length = WaveOctave::number(tile.octave).lengthM;
    const auto inScene = [&](int column, int row) {
        return flood.mesh().origin() + latticePoint(tile, column, row) * length;
    };
    constexpr int across = WAVE_TILE_POINTS + 2;
    std::vector<glm::vec2> corners(std::size_t{across} * across);
    for (int index = 0; index < across * across; ++index) {
        const glm::vec2 velocity = flow.reconstruct(values, inScene(index % across - 1, index / across - 1), flowDepth);
        corners[index] = std::isnan(velocity.x) ? glm::vec2() : velocity;
    }

    const glm::vec2 xAxis = flood.toSceneAxes({1, 0}, inScene(WAVE_TILE_POINTS / 2, WAVE_TILE_POINTS / 2));
    for (int row = 0; row < WAVE_TILE_POINTS; ++row) {
        for (int column = 0; column < WAVE_TILE_POINTS; ++column) {
            const int at = row * across + column;
            const glm::vec2 mean =
                (corners[at] + corners[at + 2] + corners[at + 2 * across] + corners[at + 2 * across + 2]) / 4.0F;
            points[row * WAVE_TILE_POINTS + column] =
                encode(mean.x * xAxis + mean.y * glm::vec2(-xAxis.y, xAxis.x), latticePoint(tile, column, row));
        }
    }
    return points;
}

}  // namespace

WaveOctave WaveOctave::number(int octave) {
    return {detuning.at(octave) * WAVE_SHORTEST_M * (1 << octave), steepnesses.at(octave)};
}

double WaveOctave::amplitudeM() const {
    return steepness * lengthM / turn;
}

double WaveOctave::turnsAt(double clockSeconds) const {
    return glm::fract(std::sqrt(gravity * turn / lengthM) / turn * clockSeconds);
}

double highestWaveM() {
    double sum = 0;
    for (int octave = 0; octave < WAVE_OCTAVES; ++octave) sum += WaveOctave::number(octave).amplitudeM();
    return sum;
}

FlowQuadtree flowUnder(const IndexedMesh& mesh, const WaveTileAddress& tile) {
    const double length = WaveOctave::number(tile.octave).lengthM;
    return {mesh, mesh.origin() + latticePoint(tile, -marginPoints, -marginPoints) * length,
            (WAVE_TILE_POINTS + 2 * marginPoints) * length, flowDepth};
}

std::vector<std::uint32_t> steerWaves(const Flood& flood, const FlowQuadtree& flow, const WaveTileAddress& tile,
                                      const FloodStep& before, const FloodStep& after) {
    std::vector<std::uint32_t> points = steerAtStep(flood, flow, tile, before);
    const std::vector<std::uint32_t> later = &after == &before ? points : steerAtStep(flood, flow, tile, after);
    for (std::size_t index = 0; index < points.size(); ++index) points[index] |= later[index] << 16U;
    return points;
}

}  // namespace hw
