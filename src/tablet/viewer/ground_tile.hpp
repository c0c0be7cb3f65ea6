#pragma once

#include "json/json_file.hpp"
#include "scene/scene.hpp"
#include "tablet/https_server.hpp"

namespace hw {

/// One square of the scene's quadtree for a browser: its terrain, its picture and its buildings, all lit.
/// docs/tablet-api.md has the format. Throws InputError.
HttpResponse groundTile(const JsonValue& request, const Scene& scene);

}  // namespace hw
