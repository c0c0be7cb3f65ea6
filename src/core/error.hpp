#pragma once

#include <filesystem>
#include <stdexcept>
#include <string>
#include <string_view>

namespace hw {

/// Bad input or usage, which the user can put right: exit code 2. Any other exception gives exit code 1.
/// The message is one piece: "FILE, PLACE: the cause. What to do."
class InputError : public std::runtime_error {
public:
    using std::runtime_error::runtime_error;
    InputError(const std::filesystem::path& file, std::string_view causeAndAdvice);
    /// `place` is such as "line 12" or "flood.files[0]".
    InputError(const std::filesystem::path& file, std::string_view place, std::string_view causeAndAdvice);
};

}  // namespace hw
