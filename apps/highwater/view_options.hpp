#pragma once

#include <cstddef>
#include <numbers>
#include <optional>
#include <utility>
#include <vector>

#include "command.hpp"
#include "layer_options.hpp"
#include "render/renderer.hpp"
#include "scene/open_scene.hpp"
#include "state/frame_state.hpp"
#include "time_options.hpp"

namespace hw {

/// What the flags shared by view, render and bench say. Whatever is unset was not given.
struct ViewOptions {
    glm::ivec2 size{1280, 720};
    double verticalFovRadians = std::numbers::pi / 4;
    std::optional<glm::dvec3> eye;
    std::optional<glm::dvec3> look;
    std::string place;  ///< empty for none
    bool tour = false;  ///< that of the file, if there is one, else of the places
    std::filesystem::path tourFile;
    std::string overlay;  ///< empty for none
    std::string whatIf;   ///< likewise
    TimeOptions moment;
    std::optional<double> clock;  ///< the wave clock is held at this
    std::optional<Quality> quality;
    std::optional<bool> waves;
    std::optional<bool> hud;
    LayerOptions layers;
    std::optional<DepthRamp> ramp;
    std::optional<LengthUnit> unit;
    std::optional<std::size_t> mainMemoryBytes;
    std::optional<std::size_t> gpuMemoryBytes;

    double aspect() const { return static_cast<double>(size.x) / size.y; }

    /// Main memory is shared out: three quarters to tiles, and the rest to the pixels of terrain and imagery.
    MemoryBudget budget() const;
    SceneRequest appliedTo(SceneRequest request) const;

    /// `state` with all but a place or a tour put over it. --eye alone keeps the direction of gaze, and --look alone
    /// the position. Throws InputError for a moment outside the run, or an eye at the point that it looks at.
    FrameState appliedTo(FrameState state, const Scene& scene) const;
};

/// `options` must outlive the command.
void addViewOptions(Command& command, ViewOptions& options);

}  // namespace hw
