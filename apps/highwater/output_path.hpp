#pragma once

#include <filesystem>
#include <string>
#include <vector>

namespace hw {

/// Throws InputError for another ending or a missing folder. Call it before anything is opened, so that a slip in the
/// name costs no wait.
std::filesystem::path outputPath(const std::string& name, const std::vector<std::string>& endings);

}  // namespace hw
