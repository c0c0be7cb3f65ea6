#include "json/json_save.hpp"

#include <algorithm>
#include <nlohmann/json.hpp>
#include <vector>

#include "json/json_text.hpp"

namespace hw {
namespace {

using Json = nlohmann::ordered_json;

void print(const Json& value, const std::string& indent, std::string& text) {
    const auto plain = [](const Json& each) { return each.dump(-1, ' ', false, Json::error_handler_t::replace); };
    if (!value.is_structured() || value.empty()) return void(text += plain(value));
    const bool flat = std::none_of(value.begin(), value.end(), [](const Json& each) { return each.is_structured(); });
    const std::string inner = indent + "  ";
    text += value.is_array() ? '[' : '{';
    for (auto each = value.begin(); each != value.end(); ++each) {
        if (each != value.begin()) text += flat ? ", " : ",";
        if (!flat) text.append("\n").append(inner);
        if (value.is_object()) text.append(plain(each.key())).append(": ");
        print(*each, inner, text);
    }
    if (!flat) text.append("\n").append(indent);
    text += value.is_array() ? ']' : '}';
}

struct Span {
    std::size_t begin = 0;
    std::size_t end = 0;
};

/// Where the value of each member of an object stands in its plain JSON.
std::vector<Span> valueSpans(std::string_view text) {
    std::vector<Span> spans;
    int depth = 0;
    bool inValue = false;
    for (std::size_t at = 0; at < text.size(); ++at) {
        const char c = text[at];
        if (c == '}' || c == ']') --depth;
        if (depth == 0 || (depth == 1 && c == ',')) inValue = false;
        if (c == '{' || c == '[') ++depth;
        if (c == '"') {
            while (text[++at] != '"') at += text[at] == '\\' ? 1 : 0;
        }
        if (inValue && std::string_view(" \t\r\n").find(c) == std::string_view::npos) spans.back().end = at + 1;
        if (depth != 1 || c != ':') continue;
        spans.push_back({text.find_first_not_of(" \t\r\n", at + 1)});
        inValue = true;
    }
    return spans;
}

}  // namespace

const Json* member(const Json* object, const char* key) {
    return object != nullptr && object->is_object() && object->contains(key) ? &object->at(key) : nullptr;
}

Json merged(const Json* earlier, const Json& now, std::initializer_list<const char*> optional) {
    Json result = earlier != nullptr && earlier->is_object() ? *earlier : Json::object();
    for (const char* key : optional) {
        if (!now.contains(key)) result.erase(key);
    }
    for (const auto& item : now.items()) {
        // An equal value keeps its spelling, such as 2 for 2.0.
        if (!result.contains(item.key()) || result[item.key()] != item.value()) result[item.key()] = item.value();
    }
    return result;
}

std::string readableJson(const Json& value, const std::string& indent) {
    std::string text;
    print(value, indent, text);
    return text;
}

std::string withMembers(const std::string& text, const Json& root) {
    const std::string strict = toStrictJson(text, {});
    const Json earlier = Json::parse(strict);
    const std::vector<Span> spans = valueSpans(strict);
    const std::string newline = text.find("\r\n") != std::string::npos ? "\r\n" : "\n";
    const auto inStyle = [&](const std::string& lines) {
        std::string styled;
        for (const char c : lines) styled += c == '\n' ? newline : std::string(1, c);
        return styled;
    };

    std::string result;
    std::string added;
    std::size_t copied = 0;
    auto span = spans.begin();
    for (const auto& item : earlier.items()) {
        const bool same = root.at(item.key()) == item.value();
        result += text.substr(copied, (same ? span->end : span->begin) - copied);
        if (!same) result += inStyle(readableJson(root.at(item.key()), "  "));
        copied = (span++)->end;
    }
    for (const auto& item : root.items()) {
        if (earlier.contains(item.key())) continue;
        added += (added.empty() ? "\n  " : ",\n  ") + Json(item.key()).dump() + ": " + readableJson(item.value(), "  ");
    }
    const std::size_t brace = strict.rfind('}');
    if (!added.empty()) {
        // After any comment that ends the last member's line.
        const std::size_t end = text.find_last_not_of(" \t\r\n", brace - 1) + 1;
        if (text[text.find_first_not_of(" \t\r\n", copied)] != ',') result += ',';
        result += text.substr(copied, end - copied) + inStyle(added + '\n');
        copied = brace;
    }
    result += text.substr(copied);
    // A comment may stand in some odd spot, such as before a last comma.
    const bool sound = Json::parse(toStrictJson(result, {}), nullptr, false) == root;
    return sound ? result : readableJson(root) + '\n';
}

}  // namespace hw
