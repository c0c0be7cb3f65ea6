#pragma once

#include <map>

#include "display/element.hpp"
#include "display/layout.hpp"

namespace hw {

/// Other programs' files, with corners as those programs place them. They are not yet checked.
Layout readSgct(const Element& cluster, Reporter& reporter);
Layout readPvx(const Element& pvx, Reporter& reporter);

/// Turns labels, which may be absent, repeated or unfit for a file, into names.
class Namer {
public:
    std::string name(const std::optional<std::string>& label, const std::string& otherwise);

private:
    std::map<std::string, int> uses_;
};

}  // namespace hw
