#pragma once

#include <filesystem>

#include "view_options.hpp"

namespace hw {

/// Writes SCREEN.png into `folder` for each screen of the layout. None appears until all are drawn.
void renderScreens(const SceneRequest& request, const ViewOptions& options, const std::filesystem::path& layoutName,
                   double scale, const std::filesystem::path& folder);

}  // namespace hw
