#include <fmt/core.h>

#include <algorithm>

#include "marks/surveyor.hpp"
#include "scene/probe.hpp"
#include "state/layer_names.hpp"

namespace hw {
namespace {

/// What a layer needs that the scene lacks; null if there is nothing.
const char* lackOf(const Scene& scene, bool Layers::*layer) {
    const FloodInfo& run = scene.flood->info();
    const auto isOneOf = [&](std::initializer_list<bool Layers::*> some) {
        return std::ranges::count(some, layer) > 0;
    };
    if (isOneOf({&Layers::particles, &Layers::streamlines}) && !run.hasVelocity) return "the run has no velocities";
    if (isOneOf({&Layers::swipe, &Layers::difference}) && !scene.compared.flood)
        return "there is no second run. Give one with --compare";
    if (isOneOf({&Layers::arrival, &Layers::duration}) && run.times.size() == 1) return "the run has only one step";
    if (isOneOf({&Layers::maxDepth, &Layers::hazard, &Layers::difference}) && !knowsDepths(scene))
        return "the run has no bed. Give --terrain";
    if (isOneOf({&Layers::maxDepth, &Layers::hazard, &Layers::arrival, &Layers::duration, &Layers::gauges,
                 &Layers::marks}) &&
        !scene.flood->source().isComplete())
        return "the simulation is still running";
    if (layer == &Layers::floodedBuildings && !scene.buildings) return "the scene has no buildings";
    if (layer == &Layers::marks && scene.highWaterMarks.empty())
        return "the scene has no high-water marks. Give them with --marks";
    return nullptr;
}

}  // namespace

SurveyOrder::SurveyOrder(const Scene& scene, const FrameState& state) {
    Layers layers = state.layers;
    for (const NamedLayer& layer : namedLayers)
        layers.*layer.member = layers.*layer.member && lackOf(scene, layer.member) == nullptr;
    const bool canContour = state.settings.contoured != Quantity::Speed || scene.flood->info().hasVelocity;
    layers.bands = layers.bands && canContour;
    surface = surfaceLayerOf(layers) == &Layers::depth ? nullptr : surfaceLayerOf(layers);
    ofPeaks = layers.maxDepth || layers.arrival || layers.duration || layers.hazard;
    buildings = layers.floodedBuildings && layers.buildings;
    crests = layers.wetLine && layers.buildings && scene.buildings && state.quality != Quality::Low &&
             scene.flood->info().times.size() > 1 && scene.flood->source().isComplete();
    gauges = layers.gauges;
    marks = layers.marks;
    contours = layers.contours && canContour;
    swipe = layers.swipe;

    const bool contoured = contours || surface == &Layers::bands;
    if (((buildings || surface == &Layers::difference) && !ofPeaks) ||
        (contoured && state.settings.contoured == Quantity::Level)) {
        const StepPair steps = scene.flood->stepsAt(state.floodTime);
        step = steps.fraction < 0.5F ? steps.before : steps.after;
    }
    settings = {.topSpeed = state.settings.topSpeed,
                .contoured = state.settings.contoured,
                .contourInterval = state.settings.contourInterval,
                .leastDepthM = state.settings.leastDepthM};
    unit = state.unit;
    if (gauges) places = state.places;
}

std::vector<std::string> layersWithNothingToShow(const Scene& scene, const Layers& layers) {
    std::vector<std::string> reasons;
    for (const NamedLayer& layer : namedLayers) {
        const char* lack = layers.*layer.member ? lackOf(scene, layer.member) : nullptr;
        const bool isHidden = layers.*layer.member && std::ranges::count(surfaceLayers, layer.member) > 0 &&
                              surfaceLayerOf(layers) != layer.member &&
                              !(layers.difference && layer.member == &Layers::maxDepth);
        if (lack == nullptr && isHidden) lack = "another layer colours the water";
        if (lack != nullptr) reasons.push_back(fmt::format("The layer {} is not drawn, as {}.", layer.name, lack));
    }
    return reasons;
}

}  // namespace hw
