#pragma once

#include "command.hpp"
#include "scene/open_scene.hpp"

namespace hw {

/// Adds SCENE and the flags that go with any scene. They fill `request`, which must outlive the command.
void addSceneOptions(Command& command, SceneRequest& request);

/// Opens the scene with the user's cache, and with warnings and progress on stderr.
std::shared_ptr<const Scene> openOnConsole(const SceneRequest& request);

/// Throws InputError if writing `output` would replace a file that the scene was made from.
void refuseToReplaceInput(const Scene& scene, const std::filesystem::path& output);

/// Throws InputError for a run with no bed and no terrain.
void requireDepths(const Scene& scene);
void warnOfHazardWithoutSpeed(const Scene& scene);

}  // namespace hw
