#pragma once

#include <filesystem>

#include "core/error.hpp"

namespace hw {

/// Whether `name` is a web address, or one of GDAL's names for a file on a server, rather than a path.
/// Such a name must not be normalised or made absolute.
bool isAddress(const std::filesystem::path& name);

/// An input needs the network, which the user has not allowed. A window catches this, asks, and opens again.
class NetworkRefused : public InputError {
public:
    explicit NetworkRefused(const std::filesystem::path& file);
};

}  // namespace hw
