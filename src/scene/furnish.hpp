#pragma once

#include "scene/scene_file.hpp"

namespace hw {

/// Adds the file's places, objects and opening view to a scene that has its flood and terrain. Throws InputError.
void furnish(Scene& scene, const SceneFile& file);

}  // namespace hw
