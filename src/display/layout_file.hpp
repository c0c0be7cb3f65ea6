#pragma once

#include "display/layout.hpp"
#include "json/json_file.hpp"

namespace hw {

constexpr std::uintmax_t mostLayoutBytes = 4 << 20;

/// Whether this JSON is SGCT's, and not Highwater's.
bool isSgct(const JsonValue& root);

/// Highwater's own format (config/layout.schema.json), with each grid made into its screens. It is not yet checked.
Layout readLayoutFile(const JsonValue& root, const std::filesystem::path& file, Reporter& reporter);

}  // namespace hw
