#include "core/error.hpp"

#include <fmt/core.h>

namespace hw {

InputError::InputError(const std::filesystem::path& file, std::string_view causeAndAdvice)
    : std::runtime_error(fmt::format("{}: {}", file.string(), causeAndAdvice)) {}

InputError::InputError(const std::filesystem::path& file, std::string_view place, std::string_view causeAndAdvice)
    : std::runtime_error(fmt::format("{}, {}: {}", file.string(), place, causeAndAdvice)) {}

}  // namespace hw
