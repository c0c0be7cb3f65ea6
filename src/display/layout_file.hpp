#pragma once

#include "display/layout.hpp"
#include "scene/json_file.hpp"

namespace hw {

/// Highwater's own format (config/layout.schema.json), with each grid made into its screens. It is not yet checked.
Layout readLayoutFile(const JsonValue& root, Reporter& reporter);

}  // namespace hw
