#pragma once

#include "json_output.hpp"
#include "view_options.hpp"

namespace hw {

/// Writes one HTML file that needs nothing else, and returns its headline figures. Throws InputError.
Json writeBriefing(const SceneRequest& request, ViewOptions view, double leastDepthM,
                   const std::filesystem::path& output);

}  // namespace hw
