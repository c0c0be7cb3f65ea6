#pragma once

#include <string>

namespace hw {

/// What GDAL must be given to open `name`: a service's description for an XYZ template, a WMS address or a file that
/// holds one, a /vsicurl path for any other web address, else `name` itself. Contacts nobody. Throws InputError.
std::string gdalNameFor(const std::string& name);

/// The host in a web address; empty if there is none.
std::string hostOf(const std::string& address);

}  // namespace hw
