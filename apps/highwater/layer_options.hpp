#pragma once

#include "air_options.hpp"
#include "command_line.hpp"
#include "ship_options.hpp"
#include "state/frame_state.hpp"

namespace hw {

struct Scene;

/// What the flags say of the layers.
struct LayerOptions {
    std::vector<std::pair<bool Layers::*, bool>> switches;
    LayerSettings settings;
    std::vector<glm::dvec2> section;
    ShipOptions ships;
    AirOptions air;

    /// Warns of each layer that will show nothing. Throws InputError for a line outside the scene.
    void applyTo(FrameState& state, const Scene& scene) const;
};

/// `options` must outlive the command.
void addLayerOptions(Command& command, LayerOptions& options);

}  // namespace hw
