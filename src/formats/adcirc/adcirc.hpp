#pragma once

#include "formats/flood_format.hpp"

namespace hw::adcirc {

/// See FloodFormat::findRuns.
std::vector<FoundRun> findRuns(std::span<const Candidate> files);

}  // namespace hw::adcirc
