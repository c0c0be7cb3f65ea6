#include "json/json_text.hpp"

#include <fmt/core.h>

#include <algorithm>
#include <optional>
#include <set>
#include <utility>
#include <vector>

#include "core/error.hpp"
#include "core/text.hpp"

namespace hw {
namespace {

constexpr std::size_t deepest = 32;

[[noreturn]] void failAt(std::string_view text, const std::filesystem::path& file, std::size_t offset,
                         std::string_view causeAndAdvice) {
    throw InputError(file, fmt::format("line {}", 1 + std::ranges::count(text.substr(0, offset), '\n')),
                     causeAndAdvice);
}

/// One past the closing quote, or the end of the line if there is none.
std::size_t endOfString(std::string_view text, std::size_t start) {
    std::size_t at = start + 1;
    while (at < text.size() && text[at] != '"' && text[at] != '\n') at += text[at] == '\\' ? 2 : 1;
    return std::min(at + 1, text.size());
}

/// The length of the comment or odd blank that starts `rest`, or 0.
std::size_t ignorableLength(std::string_view rest) {
    if (rest.starts_with("//")) return std::min(rest.find('\n'), rest.size());
    if (rest.starts_with("/*")) {
        const std::size_t end = rest.find("*/", 2);
        return end == std::string_view::npos ? rest.size() : end + 2;
    }
    if (rest.starts_with("\xC2\xA0")) return 2;
    return rest[0] == '\0' || rest[0] == '\x1A' ? 1 : 0;
}

}  // namespace

std::string toStrictJson(std::string text, const std::filesystem::path& file) {
    if (text.find('\n') == std::string::npos) std::ranges::replace(text, '\r', '\n');
    std::vector<std::set<std::string_view>> keys;  // Of each open bracket.
    std::string_view lastString;
    std::size_t lastToken = 0;
    for (std::size_t at = 0; at < text.size();) {
        if (const std::size_t length = ignorableLength(std::string_view(text).substr(at))) {
            for (const std::size_t end = at + length; at < end; ++at) text[at] = text[at] == '\n' ? '\n' : ' ';
            continue;
        }
        const char c = text[at];
        std::size_t next = at + 1;
        if (c == '"') {
            next = endOfString(text, at);
            lastString = std::string_view(text).substr(at, next - at);
            if (!isUtf8(lastString))
                failAt(text, file, at,
                       "this text is in a code page that cannot be told from others. Save the file as UTF-8.");
        } else if (c == '{' || c == '[') {
            keys.emplace_back();
            if (keys.size() > deepest)
                failAt(text, file, at,
                       fmt::format("brackets are nested over {} deep. Check that each is closed.", deepest));
        } else if ((c == '}' || c == ']') && !keys.empty()) {
            keys.pop_back();
            if (text[lastToken] == ',') text[lastToken] = ' ';
        } else if (c == ':' && text[lastToken] == '"' && !keys.empty() && !keys.back().insert(lastString).second) {
            failAt(text, file, at,
                   fmt::format("the key {} is given twice. Keep one.",
                               inQuotes(lastString.substr(1, lastString.size() - 2))));
        }
        if (c != ' ' && c != '\t' && c != '\r' && c != '\n') lastToken = at;
        at = next;
    }
    return text;
}

std::size_t lineOfPlace(std::string_view text, std::string_view place) {
    struct Open {
        std::string place;
        std::optional<std::size_t> index;  // In a list.
    };
    std::vector<Open> open;
    std::string here;
    bool atKey = false;
    std::size_t line = 1;
    for (std::size_t at = 0; at < text.size(); ++at) {
        const char c = text[at];
        if (c == '\n') ++line;
        if (std::string_view(" \t\r\n:").find(c) != std::string_view::npos) continue;
        if (c == '}' || c == ']') {
            open.pop_back();
            continue;
        }
        if (c != ',' && !atKey && here == place) return line;
        if (c == '"') {
            const std::size_t start = std::exchange(at, endOfString(text, at) - 1) + 1;
            if (std::exchange(atKey, false)) {
                const std::string& parent = open.back().place;
                here = fmt::format("{}{}{}", parent, parent.empty() ? "" : ".", text.substr(start, at - start));
            }
        } else if (c == '{' || c == '[' || c == ',') {
            if (c != ',') open.push_back({here, c == '[' ? std::optional<std::size_t>(0) : std::nullopt});
            Open& inner = open.back();
            atKey = !inner.index;
            if (inner.index) here = fmt::format("{}[{}]", inner.place, (*inner.index)++);
        }
    }
    return 0;
}

void failAtSyntax(std::string_view text, const std::filesystem::path& file, std::size_t offset,
                  std::string_view complaint) {
    if (trimmed(text).empty())
        throw InputError(file, "the file is empty but for blanks and comments. Write a JSON object in it.");
    if (offset >= text.size()) {
        failAt(text, file, text.find_last_not_of(" \t\r\n"),
               "the file ends before its brackets are closed. Close them, or copy the file again.");
    }
    const std::string_view rest = text.substr(offset);
    const auto says = [&](std::string_view words) { return complaint.find(words) != std::string_view::npos; };
    std::string_view advice = "Look for a missing comma, quote or bracket here or just before.";
    if (rest.starts_with("\xE2\x80") || rest.starts_with('\'')) advice = "Use straight double quotes (\").";
    if (says("backslash") || says("'\\u'")) advice = "Write / in paths, or double each backslash.";
    // The parser's wording runs "... while parsing X - the cause; last read: ...".
    std::string_view cause = complaint.substr(std::min(complaint.find("- ") + 2, complaint.size()));
    cause = cause.substr(0, cause.find("; last read"));
    failAt(text, file, offset, fmt::format("this is not valid JSON ({}). {}", printable(cause), advice));
}

}  // namespace hw
