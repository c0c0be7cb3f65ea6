#pragma once

#include <cstdint>
#include <filesystem>
#include <optional>
#include <span>
#include <string>
#include <string_view>
#include <vector>

namespace hw {

/// Without the white space at either end.
std::string_view trimmed(std::string_view text);
/// Only ASCII letters are changed.
std::string lowercase(std::string_view text);
/// The trimmed pieces between separators, empty ones included.
std::vector<std::string_view> split(std::string_view text, char separator);
/// "a", "a or b", "a, b or c", with `conjunction` before the last.
std::string listOf(std::span<const std::string> items, std::string_view conjunction);

/// A finite number, if that is all the text holds. The locale plays no part.
std::optional<double> parseNumber(std::string_view text);

/// Text from a user's file, made safe to print: control characters and bytes that are not UTF-8 become '?'.
std::string printable(std::string_view text);
/// The same in quotes, and cut short if it is long, for a message.
std::string inQuotes(std::string_view text);

/// The word that `typed` was most likely meant to be; nothing if none is close.
std::optional<std::string> nearestWord(std::string_view typed, std::span<const std::string> words);

bool isUtf8(std::string_view bytes);
/// UTF-8 from UTF-8, UTF-16 or UTF-32, told apart by a byte-order mark or by the zeros in a first ASCII character.
/// The mark is dropped. Other bytes pass unchanged.
std::string decodeText(std::string bytes);
/// A whole file, through decodeText(). Throws InputError, also if it has more than `limitBytes`.
std::string readTextFile(const std::filesystem::path& file, std::uintmax_t limitBytes);

}  // namespace hw
