#pragma once

#include <nlohmann/json.hpp>

#include "tablet/feed.hpp"

namespace hw {

// What a tablet is told. apps/tablet/src/protocol.ts has the same shapes.

using Json = nlohmann::ordered_json;

Json jsonOf(glm::dvec3 vector);
/// Column after column.
Json jsonOf(const glm::dmat3& matrix);
/// Bytes that are not UTF-8 are replaced.
std::string textOf(const Json& value);

/// The simulation's label and progress, and what may be done with it.
Json whatIfJson(const Workshop::Stage& stage, const Show& show);
/// What seldom changes: the screens, tools, fields and places.
Json setupJson(std::uint32_t version, const Workshop::Stage& stage, const Show& show, const Workshop::Owner& owner);
/// The clock, and the marks and the overlay that the person may see.
Json statusJson(const Workshop& workshop, const Workshop::Stage& stage, const Show& show, Workshop::Person person);

}  // namespace hw
