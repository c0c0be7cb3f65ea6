#pragma once

#include <filesystem>
#include <string>
#include <string_view>

namespace hw {

/// Blanks the comments, trailing commas and no-break spaces in `text`, leaving every other byte where it was.
/// Throws InputError for a repeated key, deep nesting, or text that is not UTF-8.
std::string toStrictJson(std::string text, const std::filesystem::path& file);

/// The line of valid JSON on which the value at `place`, such as "stops[2].time", begins; 0 if there is none.
std::size_t lineOfPlace(std::string_view text, std::string_view place);

/// Throws the InputError for a parser's complaint about the byte at `offset`.
[[noreturn]] void failAtSyntax(std::string_view text, const std::filesystem::path& file, std::size_t offset,
                               std::string_view complaint);

}  // namespace hw
