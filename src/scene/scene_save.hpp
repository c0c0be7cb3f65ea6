#pragma once

#include <filesystem>
#include <span>

#include "scene/changes.hpp"
#include "scene/open_scene.hpp"

namespace hw {

/// Writes a scene file that opens as `request` did, with these places and settings. It keeps the unknown keys of the
/// scene's own file, and leaves a .bak of what it replaces. Throws InputError, having changed nothing, also if `file`
/// is in the demo's folder, or exists and is not a scene. It may be called again and again with the same request and
/// scene. With no `scenarios`, the file's own stay; likewise the look of its `air`.
void saveScene(const SceneRequest& request, const Scene& scene, std::span<const Place> places,
               const ViewSettings& settings, const std::filesystem::path& file,
               const std::vector<Scenario>* scenarios = nullptr, const AirLook* air = nullptr);

/// The scene's own file, unless it has none or that is shipped or read-only; else a free name to offer for Save As.
std::filesystem::path suggestedScenePath(const SceneRequest& request, const Scene& scene);

}  // namespace hw
