#pragma once

#include <memory>

#include "flood/flood_source.hpp"

namespace hw {

/// The same run, but reading it throws InputError once another has been written over its files: the new bytes, read by
/// the old header, would be water that no model computed. Files that only grow, or that are removed or renamed while
/// they are held open, go on being read.
std::unique_ptr<FloodSource> guardedAgainstRewriting(std::unique_ptr<FloodSource> source);

}  // namespace hw
