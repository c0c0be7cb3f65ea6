#pragma once

#include <map>

#include "geo/crs.hpp"

namespace hw {

/// A projection as the CF conventions name it.
struct GridMapping {
    std::string name;  ///< empty for one that is not known here
    std::map<std::string, std::vector<double>> parameters;

    static GridMapping of(const Crs& crs);
};

}  // namespace hw
