#pragma once

#include <memory>

#include "scene/scene.hpp"
#include "state/frame_state.hpp"
#include "state/markup.hpp"

namespace hw {

namespace gpu {
class Device;
class Frame;
class Image;
}  // namespace gpu

/// Draws the HUD (see ui/hud.hpp) over a finished picture, in proportion to its size. It needs no window or display.
class HudPainter {
public:
    explicit HudPainter(gpu::Device& device);
    /// Waits for the device.
    ~HudPainter();

    /// `state.floodTime` must be the DrawReport's, which is the one asked for whenever loading was waited for.
    void draw(gpu::Frame& frame, const Scene& scene, const FrameState& state, const View& view, gpu::Image& target,
              bool waterShown = true, double bottomInsetPixels = 0);
    /// Draws the same again, over the other eye's picture.
    void repeat(gpu::Frame& frame, gpu::Image& target);

private:
    struct Parts;
    std::unique_ptr<Parts> parts_;
};

/// A what-if keeps its label when the rest of the HUD is off.
inline bool hasHud(const Scene& scene, const FrameState& state) {
    return state.hud || (scene.flood && scene.flood->info().isWhatIf()) ||
           (state.markup && state.markup->shipping.notes && !state.markup->shipping.notes->route.empty());
}

}  // namespace hw
