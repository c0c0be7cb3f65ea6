#include "tiles/detail.hpp"

#include <algorithm>
#include <array>

#include "flood/waves.hpp"
#include "page_rules.h"

namespace hw {

Detail Detail::of(double pixelAngle, int fineness) {
    const auto pixels = [&](std::array<double, 3> byQuality) { return byQuality.at(fineness) * pixelAngle; };
    // Any finer, and the pages or the waves around the eye would not fit the windows that they wrap around in.
    constexpr double finestSample = 2.0 / (PAGE_CELLS * (PAGE_WINDOW / 2.0 - 6));
    constexpr double finestWavePixel = 1 / (WAVE_FADE_PIXELS * (WAVE_WINDOW_POINTS / 2.0 - WAVE_TILE_POINTS - 8));
    constexpr double widestWaterVertex = 0.036;
    return {.pixel = pixelAngle,
            .heightSample = std::max(1.5 * pixelAngle, finestSample),
            .colourSample = std::max(pixels({1.5, 1, 0.7}), finestSample),
            .shadedSample = pixelAngle / (fineness + 1),
            .building = pixels({2, 1, 0.5}),
            .buildingTriangles = std::array{1700U, 8000U, 20000U}.at(fineness),
            .wavePixel = std::max(pixelAngle, finestWavePixel),
            .waterVertex = std::max(std::min(pixels({32, 14, 8}), widestWaterVertex), 4 * pixelAngle)};
}

double Detail::waterVertexSpacing(double distance) const {
    const double share = std::clamp((NEAR_RANGE_M - distance) / (NEAR_RANGE_M - FULL_TESSELLATION_M), 1e-6, 1.0);
    return std::max<double>(distance * waterVertex, FINEST_TESSELLATION_M) / share;
}

double Detail::tessellationRange() const {
    const double widest = WaveOctave::number(WAVE_OCTAVES - 1).lengthM / WAVE_FADE_VERTICES;
    const double falling = widest * NEAR_RANGE_M / (waterVertex * (NEAR_RANGE_M - FULL_TESSELLATION_M) + widest);
    return std::min(falling, widest / waterVertex);
}

}  // namespace hw
