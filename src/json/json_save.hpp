#pragma once

#include <initializer_list>
#include <nlohmann/json_fwd.hpp>
#include <string>

namespace hw {

// For saving a JSON file that a person wrote, over what it held.

/// Null unless `object` is an object with that key: a file may have been changed since it was read.
const nlohmann::ordered_json* member(const nlohmann::ordered_json* object, const char* key);

/// `earlier`, which may be null, with the values of `now`, less those of its `optional` keys that `now` lacks.
nlohmann::ordered_json merged(const nlohmann::ordered_json* earlier, const nlohmann::ordered_json& now,
                              std::initializer_list<const char*> optional);

/// As a person would set it out, with lists of plain values on one line. Each line but the first starts with `indent`.
std::string readableJson(const nlohmann::ordered_json& value, const std::string& indent = "");

/// `text`, which is a JSON object as toStrictJson() takes it, with the members of `root`, which has all of its keys.
/// Those whose values are the same stay just as they were typed, as does every comment that is not inside another.
std::string withMembers(const std::string& text, const nlohmann::ordered_json& root);

}  // namespace hw
