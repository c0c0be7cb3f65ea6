#pragma once

#include "core/geometry.hpp"
#include "json/json_file.hpp"

namespace hw {

/// The kinds of value that recur in a layout file. Each throws InputError for anything else.
/// `form` is such as "[x, y]".
std::vector<JsonValue> itemsOf(const JsonValue& list, std::string_view form);
glm::dvec3 pointOf(const JsonValue& value);
/// The index in `names`, capitals aside.
std::size_t choiceOf(const JsonValue& value, const std::vector<std::string>& names);
/// False if the key is absent.
bool flagOf(const JsonValue& parent, std::string_view key);

}  // namespace hw
