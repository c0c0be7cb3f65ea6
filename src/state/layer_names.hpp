#pragma once

#include <algorithm>
#include <array>

#include "state/frame_state.hpp"

namespace hw {

struct NamedLayer {
    const char* name;
    bool Layers::*member;
};

/// As flags and files spell them.
inline constexpr auto namedLayers = std::to_array<NamedLayer>({{"water", &Layers::water},
                                                               {"buildings", &Layers::buildings},
                                                               {"imagery", &Layers::imagery},
                                                               {"objects", &Layers::objects},
                                                               {"places", &Layers::places},
                                                               {"depth", &Layers::depth},
                                                               {"foam", &Layers::foam},
                                                               {"wet_line", &Layers::wetLine},
                                                               {"particles", &Layers::particles},
                                                               {"streamlines", &Layers::streamlines},
                                                               {"contours", &Layers::contours},
                                                               {"bands", &Layers::bands},
                                                               {"max_depth", &Layers::maxDepth},
                                                               {"arrival", &Layers::arrival},
                                                               {"duration", &Layers::duration},
                                                               {"hazard", &Layers::hazard},
                                                               {"difference", &Layers::difference},
                                                               {"flooded_buildings", &Layers::floodedBuildings},
                                                               {"gauges", &Layers::gauges},
                                                               {"marks", &Layers::marks},
                                                               {"section", &Layers::section},
                                                               {"swipe", &Layers::swipe},
                                                               {"vessels", &Layers::vessels},
                                                               {"warnings", &Layers::warnings},
                                                               {"air", &Layers::air}});

/// The layers that colour the water or the flooded ground. Each hides those after it.
inline constexpr std::array surfaceLayers{&Layers::difference, &Layers::hazard, &Layers::arrival, &Layers::duration,
                                          &Layers::maxDepth,   &Layers::bands,  &Layers::depth};

/// The one of them that is drawn; null for natural water.
inline bool Layers::*surfaceLayerOf(const Layers& layers) {
    const auto found = std::ranges::find_if(surfaceLayers, [&](bool Layers::*layer) { return layers.*layer; });
    return found == surfaceLayers.end() ? nullptr : *found;
}

inline std::vector<std::string> layerNames() {
    std::vector<std::string> names(namedLayers.size());
    std::ranges::transform(namedLayers, names.begin(), &NamedLayer::name);
    return names;
}

}  // namespace hw
