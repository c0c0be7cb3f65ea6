#pragma once

#include "scene/open_scene.hpp"
#include "scene/scene_file.hpp"

namespace hw {

/// The request's scene file with its options put over it, or a scene made up for a bare run. Every local file that the
/// request needs is known to exist. Throws InputError.
SceneFile resolveRequest(const SceneRequest& request, Reporter& reporter, bool looksBeyondRuns = false);

/// Puts the request's files of places in the stead of a scene file's entries, or after them.
void resolvePlaces(const SceneRequest& request, std::vector<PlaceEntry>& entries);

}  // namespace hw
