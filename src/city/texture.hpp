#pragma once

#include <string>
#include <string_view>

#include "core/picture.hpp"

namespace hw {

// Both throw InputError with only the cause, such as "it is not there". A picture over 4096 pixels across is shrunk.

/// From the bytes of a PNG, JPEG, BMP or TGA file.
Picture decodeTexture(std::string_view bytes);
/// From the file that a model in `folder` calls `name`, which may be a URI or a path on the modeller's machine.
Picture readTexture(const std::filesystem::path& folder, const std::string& name);

}  // namespace hw
