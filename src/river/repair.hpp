#pragma once

#include "river/survey.hpp"

namespace hw {

/// The first few of them, such as "sections "a", "b" and 3 more".
std::string nameSome(std::vector<std::string> names);

/// Leaves no two sections that are the same or that cross, and none with no width.
void removeClashes(std::vector<RiverSection>& sections, const Remark& remark);

}  // namespace hw
