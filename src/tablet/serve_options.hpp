#pragma once

#include <filesystem>

#include "cluster/address.hpp"

namespace hw {

struct ServeOptions {
    Address listen;
    std::string name;  ///< of this machine in the link; by default the address listened on, or its first
    std::filesystem::path certificate;  ///< the site's own, if not empty
    std::filesystem::path key;
    bool showsCode = false;  ///< from the start
    bool mayDrive = false;   ///< likewise
    bool mayChange = false;  ///< likewise: devices may start what-ifs
};

}  // namespace hw
