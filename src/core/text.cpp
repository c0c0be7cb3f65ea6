#include "core/text.hpp"

#include <fmt/core.h>
#include <iconv.h>

#include <algorithm>
#include <cerrno>
#include <charconv>
#include <cmath>
#include <numeric>

#include "core/error.hpp"
#include "core/files.hpp"

namespace hw {
namespace {

using namespace std::string_view_literals;

/// The length of the UTF-8 character that starts `bytes`, or 0 if none does.
std::size_t characterLength(std::string_view bytes) {
    const auto lead = static_cast<unsigned char>(bytes[0]);
    if (lead < 0x80) return 1;
    if (lead < 0xC2 || lead > 0xF4) return 0;
    const std::size_t length = 2 + (lead >= 0xE0 ? 1 : 0) + (lead >= 0xF0 ? 1 : 0);
    if (bytes.size() < length) return 0;
    const bool continued = std::ranges::all_of(bytes.substr(1, length - 1), [](char c) { return (c & 0xC0) == 0x80; });
    return continued ? length : 0;
}

std::size_t editDistance(std::string_view a, std::string_view b) {
    std::vector<std::size_t> row(b.size() + 1);
    std::iota(row.begin(), row.end(), 0);
    for (const char letter : a) {
        std::size_t diagonal = row[0]++;
        for (std::size_t i = 1; i < row.size(); ++i) {
            const std::size_t replaced = diagonal + (letter == b[i - 1] ? 0 : 1);
            diagonal = row[i];
            row[i] = std::min({replaced, row[i] + 1, row[i - 1] + 1});
        }
    }
    return row.back();
}

const char* wideEncodingOf(std::string_view bytes) {
    if (bytes.size() < 4) return nullptr;
    if (bytes.starts_with("\xFF\xFE\0\0"sv)) return "UTF-32LE";
    if (bytes.starts_with("\0\0\xFE\xFF"sv)) return "UTF-32BE";
    if (bytes.starts_with("\xFF\xFE") || (bytes[0] != 0 && bytes[1] == 0 && bytes[2] != 0 && bytes[3] == 0)) {
        return "UTF-16LE";
    }
    if (bytes.starts_with("\xFE\xFF") || (bytes[0] == 0 && bytes[1] != 0 && bytes[2] == 0 && bytes[3] != 0)) {
        return "UTF-16BE";
    }
    return nullptr;
}

}  // namespace

std::string_view trimmed(std::string_view text) {
    constexpr std::string_view blanks = " \t\r\n\f\v\0"sv;
    const std::size_t first = text.find_first_not_of(blanks);
    if (first == std::string_view::npos) return {};
    return text.substr(first, text.find_last_not_of(blanks) - first + 1);
}

std::string lowercase(std::string_view text) {
    std::string result(text);
    for (char& c : result) {
        if (c >= 'A' && c <= 'Z') c = static_cast<char>(c - 'A' + 'a');
    }
    return result;
}

std::vector<std::string_view> split(std::string_view text, char separator) {
    std::vector<std::string_view> pieces;
    for (;;) {
        const std::size_t end = text.find(separator);
        pieces.push_back(trimmed(text.substr(0, end)));
        if (end == std::string_view::npos) return pieces;
        text.remove_prefix(end + 1);
    }
}

std::string listOf(std::span<const std::string> items, std::string_view conjunction) {
    std::string list;
    for (std::size_t i = 0; i < items.size(); ++i) {
        if (i > 0) list += i + 1 < items.size() ? ", " : fmt::format(" {} ", conjunction);
        list += items[i];
    }
    return list;
}

std::optional<double> parseNumber(std::string_view text) {
    text = trimmed(text);
    if (text.starts_with('+') && !text.starts_with("+-")) text.remove_prefix(1);
    double value = 0;
    const char* end = text.data() + text.size();
    const auto parsed = std::from_chars(text.data(), end, value);
    if (parsed.ec != std::errc() || parsed.ptr != end || !std::isfinite(value)) return std::nullopt;
    return value;
}

std::string printable(std::string_view text) {
    std::string result;
    while (!text.empty()) {
        const std::size_t length = characterLength(text);
        const auto lead = static_cast<unsigned char>(text[0]);
        const bool control = (lead < 0x20 && lead != '\n') || lead == 0x7F ||
                             (length == 2 && lead == 0xC2 && static_cast<unsigned char>(text[1]) < 0xA0);
        result += lead == '\t' ? " " : length == 0 || control ? "?" : text.substr(0, length);
        text.remove_prefix(std::max<std::size_t>(length, 1));
    }
    return result;
}

std::string inQuotes(std::string_view text) {
    constexpr std::size_t most = 70;
    std::string shown = printable(text.substr(0, most));
    std::ranges::replace(shown, '\n', ' ');
    return fmt::format("\"{}{}\"", shown, text.size() > most ? "..." : "");
}

std::optional<std::string> nearestWord(std::string_view typed, std::span<const std::string> words) {
    const std::string word = lowercase(typed.substr(0, 100));
    std::optional<std::string> nearest;
    std::size_t least = std::max<std::size_t>(3, word.size() / 2 + 1);
    for (const std::string& candidate : words) {
        const std::size_t distance = editDistance(word, lowercase(candidate));
        if (distance < least && distance < std::max(word.size(), candidate.size())) {
            least = distance;
            nearest = candidate;
        }
    }
    return nearest;
}

bool isUtf8(std::string_view bytes) {
    while (!bytes.empty()) {
        const std::size_t length = characterLength(bytes);
        if (length == 0) return false;
        bytes.remove_prefix(length);
    }
    return true;
}

std::string decodeText(std::string bytes) {
    if (const char* encoding = wideEncodingOf(bytes)) {
        std::string text(bytes.size() * 3 / 2, '\0');
        char* in = bytes.data();
        char* out = text.data();
        std::size_t inLeft = bytes.size();
        std::size_t outLeft = text.size();
        iconv_t converter = iconv_open("UTF-8", encoding);
        if (reinterpret_cast<std::intptr_t>(converter) == -1) return bytes;
        const bool failed = iconv(converter, &in, &inLeft, &out, &outLeft) == static_cast<std::size_t>(-1);
        const bool damaged = failed && errno != EINVAL;  // EINVAL is only a last character cut in two.
        iconv_close(converter);
        if (damaged) return bytes;
        text.resize(text.size() - outLeft);
        bytes = std::move(text);
    }
    while (bytes.starts_with("\xEF\xBB\xBF")) bytes.erase(0, 3);
    return bytes;
}

std::string readTextFile(const std::filesystem::path& file, std::uintmax_t limitBytes) {
    const InputFile input(file);
    if (input.size() > limitBytes) {
        throw InputError(file, fmt::format("the file is larger than the {} MB allowed for its kind. Check that it is "
                                           "the one you meant.",
                                           limitBytes >> 20));
    }
    return decodeText(input.read(0, input.size()));
}

}  // namespace hw
