#pragma once

#include <cstdio>
#include <nlohmann/json.hpp>

namespace hw {

using Json = nlohmann::ordered_json;

/// Prints one value on stdout. Bytes that are not UTF-8, as file names may hold, are replaced.
inline void printJson(const Json& value) {
    std::puts(value.dump(2, ' ', false, Json::error_handler_t::replace).c_str());
}

}  // namespace hw
