#include "render/pass_context.hpp"

#include <algorithm>

#include "frame_uniforms.h"
#include "render/markup_images.hpp"
#include "state/markup.hpp"

namespace hw {
namespace {

bool ripplesShow(const PassContext& context) {
    if (!context.state.waves) return false;
    if (context.state.quality != Quality::Low) return true;
    const double range = RIPPLE_FADE_M / context.view.pixelAngle;
    return std::ranges::any_of(context.tiles.water.tiles,
                               [&](const auto& tile) { return tile->bounds.distanceTo(context.view.eye) < range; });
}

bool isMarked(const FrameState& state) {
    const auto onBuilding = [](const Mark& mark) { return mark.building.has_value(); };
    return state.markup && (state.markup->ofSurfaces() || state.markup->ofBuildings() ||
                            std::ranges::any_of(state.markup->marks, onBuilding));
}

}  // namespace

bool PassContext::hasWaves() const {
    return state.waves && scene.flood && scene.flood->info().hasVelocity;
}

std::vector<std::uint32_t> constantsFor(const PassContext& context, Material material) {
    // Some are read by one material alone. The others are spared making again when those change.
    const bool water = material == Material::Water;
    return {static_cast<std::uint32_t>(context.purpose),
            static_cast<std::uint32_t>(context.state.quality),
            static_cast<std::uint32_t>(context.samplesEachWay),
            static_cast<std::uint32_t>(water && context.state.layers.depth),
            static_cast<std::uint32_t>(water && ripplesShow(context)),
            static_cast<std::uint32_t>(water && context.scene.imagery && context.state.layers.imagery),
            static_cast<std::uint32_t>(isMarked(context.state)),
            static_cast<std::uint32_t>(water && !context.tiles.foam.empty()),
            static_cast<std::uint32_t>(material == Material::Solid && showsWetLine(context.state) &&
                                       context.purpose == Purpose::Picture),
            static_cast<std::uint32_t>(water && context.hasWaves()),
            static_cast<std::uint32_t>(water && context.hasMirror)};
}

}  // namespace hw
