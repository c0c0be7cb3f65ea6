#include "render/uniforms.hpp"

#include <algorithm>
#include <glm/matrix.hpp>

namespace hw {
namespace {

using shader::FrameUniforms;

/// Depth is this over the distance: one here, and zero at infinity, which a float holds evenly.
constexpr double nearestM = 0.003;

glm::dmat4 clipFromEye(const View& view) {
    const glm::dvec2 scale = 2.0 / view.window.size();
    const glm::dvec2 centre = view.window.centre();
    glm::dmat4 clipFromView(0);
    clipFromView[0].x = scale.x;
    clipFromView[1].y = -scale.y;
    clipFromView[2] = {centre.x * scale.x, -centre.y * scale.y, 0, -1};
    clipFromView[3].z = nearestM;
    return clipFromView * glm::dmat4(glm::transpose(view.worldFromView));
}

void setView(FrameUniforms& uniforms, const View& view, int samplesEachWay) {
    uniforms.clipFromEye = clipFromEye(view);

    uniforms.rayAtCorner = {view.worldFromView * glm::dvec3(view.window.min.x, view.window.max.y, -1), 0};
    uniforms.rayAcross = {view.worldFromView[0] * view.window.size().x, 0};
    uniforms.rayDown = {view.worldFromView[1] * -view.window.size().y, 0};
    uniforms.eyeHeight = static_cast<float>(view.eye.z);
    uniforms.patternEye = glm::mod(glm::dvec2(view.eye), double{PATTERN_PERIOD_M});
    uniforms.pixelAngle = static_cast<float>(view.pixelAngle);
    uniforms.sampleAngle = static_cast<float>(view.pixelAngle / samplesEachWay);
}

void setGround(FrameUniforms& uniforms, glm::dvec2 eye, const TileGrid& grid, const Selection& tiles) {
    const glm::dvec2 inRoot = (eye - grid.origin) / grid.rootSide;
    const glm::dvec2 coarse = glm::vec2(glm::floor(inRoot * double{1 << PAGE_LEVELS}) / double{1 << PAGE_LEVELS});
    uniforms.pageEye = {coarse, inRoot - coarse};
    uniforms.rootPageSide = static_cast<float>(grid.rootSide);
    const auto levelsIn = [](const auto& pages) {
        int levels = 1;
        for (const auto& page : pages) levels = std::max(levels, page.key.level + 1);
        return levels;
    };
    uniforms.heightLevels = levelsIn(tiles.ground.heights);
    uniforms.colourLevels = levelsIn(tiles.ground.colours);
    uniforms.heightSampleAngle = static_cast<float>(tiles.detail.heightSample);
    uniforms.colourSampleAngle = static_cast<float>(tiles.detail.colourSample);
    uniforms.groundRange = tiles.ground.heightRange;
}

void setWater(FrameUniforms& uniforms, glm::dvec2 eye, const Flood& flood, const FrameState& state,
              const Selection& tiles) {
    const IndexedMesh& mesh = flood.mesh();
    uniforms.waterEye = mesh.toGrid(glm::clamp(eye, mesh.bounds().min, mesh.bounds().max));
    uniforms.waterEyeRest = eye - mesh.origin() - glm::dvec2(uniforms.waterEye) * mesh.gridUnit();
    uniforms.waterUnit = static_cast<float>(mesh.gridUnit());
    uniforms.stepFraction = tiles.stepFraction;
    uniforms.wetnessGain = static_cast<float>(WetRule(flood.info()).gain);
    uniforms.leastWetness = static_cast<float>(WetRule(flood.info()).least);

    uniforms.rippleTurns = static_cast<float>(glm::fract(state.waveClock / RIPPLE_PERIOD_S));
    uniforms.wavePixelAngle = static_cast<float>(tiles.detail.wavePixel);
    uniforms.waterVertexAngle = static_cast<float>(tiles.detail.waterVertex);
    double shorter = 0;
    for (int index = 0; index < WAVE_OCTAVES; ++index) {
        const WaveOctave octave = WaveOctave::number(index);
        uniforms.waveLattice[index] = {glm::mod((eye - mesh.origin()) / octave.lengthM, double{WAVE_WINDOW_POINTS}),
                                       1 / octave.lengthM, octave.turnsAt(state.waveClock)};
        uniforms.waveShape[index] = {octave.amplitudeM(), shorter, octave.lengthM, 0};
        shorter += octave.amplitudeM();
    }

    for (int level = 0; level < FOAM_LEVELS; ++level) {
        const double cell = FOAM_FINEST_M * (1 << 2 * level), window = cell * FOAM_WINDOW_CELLS;
        uniforms.foamEye[level] = {glm::fract(eye / window), 1 / window, 1 / (cell * FOAM_REACH_CELLS)};
    }

    const RampStops ramp = rampStops(state.ramp);
    static_assert(std::tuple_size_v<decltype(ramp.stops)> == RAMP_STOPS);
    for (int index = 0; index < RAMP_STOPS; ++index) {
        const Rgba colour = ramp.stops[index].colour;
        uniforms.ramp[index] = {glm::vec3(colour.r, colour.g, colour.b) / 255.0F, ramp.stops[index].depthM};
    }
    uniforms.rampSteps = ramp.stepped ? 1 : 0;
}

void setSun(FrameUniforms& uniforms, const Sunlight& sunlight) {
    uniforms.sunRight = {sunlight.sceneFromSun[0], 0};
    uniforms.sunUp = {sunlight.sceneFromSun[1], 0};
    uniforms.towardSun = {sunlight.sceneFromSun[2], 0};
    uniforms.light = sunlight.colours;
    for (std::size_t index = 0; index < sunlight.overhead.size(); ++index) {
        const Sunlight::Cascade& map = sunlight.overhead[index];
        uniforms.cascade[SHADOW_CASCADES + index] = {map.eye, 1 / map.radius, 1 / map.depth};
    }
    uniforms.shadowMapSize = static_cast<float>(sunlight.mapSize);
    for (const Sunlight::Cascade& cascade : sunlight.cascades) {
        uniforms.cascade[uniforms.cascades++] = {cascade.eye, 1 / cascade.radius, 1 / cascade.depth};
    }
}

}  // namespace

FrameUniforms makeUniforms(const Scene& scene, const FrameState& state, const View& view, const TileGrid& grid,
                           const Selection& tiles, const Sunlight& sunlight, int samplesEachWay) {
    FrameUniforms uniforms{};
    const glm::dvec2 eye(view.eye);
    setView(uniforms, view, samplesEachWay);
    setGround(uniforms, eye, grid, tiles);
    setWater(uniforms, eye, *scene.flood, state, tiles);
    setSun(uniforms, sunlight);
    uniforms.bounds = {scene.bounds.min - eye, scene.bounds.max - eye};

    uniforms.unmarkedAlpha = 1;
    const double point = radiansPerPoint(view);
    uniforms.point = {2 * point / view.window.size(), point * view.size.y / view.window.size().y * samplesEachWay, 0};
    const double swipe = state.settings.swipeAngle;
    uniforms.swipe = {state.head.right() * std::cos(swipe) - state.head.forward() * std::sin(swipe), 0};
    uniforms.selectionHigh.w = -1;
    if (state.selectedBuilding && scene.buildings && *state.selectedBuilding < scene.buildings->count()) {
        const Buildings::Description building = scene.buildings->describe(*state.selectedBuilding);
        // Distant outlines are simplified by a pixel or two.
        const Box3 box = building.bounds.grown(0.2 + 3 * building.bounds.distanceTo(view.eye) * view.pixelAngle);
        uniforms.selectionLow = {box.min - view.eye, 0};
        uniforms.selectionHigh = {box.max - view.eye, building.seed};
    }
    return uniforms;
}

void setMirror(FrameUniforms& uniforms, const View& view, const View& reflection, double level) {
    glm::dmat4 shift(1);
    shift[3].z = view.eye.z - reflection.eye.z;
    uniforms.mirrorFromEye = clipFromEye(reflection) * shift;
    uniforms.mirrorLevel = static_cast<float>(level - view.eye.z);
}

}  // namespace hw
