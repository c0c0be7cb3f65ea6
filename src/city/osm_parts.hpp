#pragma once

#include "city/grouping.hpp"

namespace hw {

/// Whether OpenStreetMap's tags describe a building, a part of one, a bridge or a pier, above the ground.
bool isStandingStructure(const Traits& traits);

/// Gives each building:part the key of the smallest building outline that it lies in, and marks that outline.
void joinPartsToOutlines(const Features& features, std::span<Grouping::Member> members);

}  // namespace hw
