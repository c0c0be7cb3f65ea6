#include "display/element.hpp"

#include <fmt/core.h>

#include <algorithm>
#include <nlohmann/json.hpp>
#include <pugixml.hpp>

#include "core/error.hpp"
#include "core/text.hpp"
#include "json/json_text.hpp"

namespace hw {
namespace {

using File = std::shared_ptr<const std::filesystem::path>;

class Lines {
public:
    explicit Lines(std::string_view text) {
        const char end = text.find('\n') == std::string_view::npos ? '\r' : '\n';
        for (std::size_t at = 0; at < text.size(); ++at) {
            if (text[at] == end) ends_.push_back(static_cast<std::ptrdiff_t>(at));
        }
    }
    std::string placeOf(std::ptrdiff_t offset) const {
        return fmt::format("line {}", 1 + (std::ranges::lower_bound(ends_, offset) - ends_.begin()));
    }

private:
    std::vector<std::ptrdiff_t> ends_;
};

Element fromXml(pugi::xml_node node, const File& file, const Lines& lines, int depth) {
    constexpr int deepest = 32;
    Element element{file, lines.placeOf(node.offset_debug()), node.name()};
    if (depth > deepest) element.fail(fmt::format("elements are nested over {} deep. Close each one.", deepest));
    for (const pugi::xml_attribute attribute : node.attributes()) {
        if (!element.attributes.emplace(lowercase(attribute.name()), trimmed(attribute.value())).second)
            element.fail(fmt::format("the attribute {} is given twice. Keep one.", inQuotes(attribute.name())));
    }
    for (const pugi::xml_node child : node.children()) {
        if (child.type() == pugi::node_element) element.children.push_back(fromXml(child, file, lines, depth + 1));
    }
    return element;
}

void fill(Element& element, const nlohmann::json& object) {
    constexpr std::size_t longestKey = 40;  // Every place below repeats it.
    for (const auto& item : object.items()) {
        const std::string key = printable(item.key().substr(0, longestKey));
        const nlohmann::json& value = item.value();
        const std::string place = fmt::format("{}{}{}", element.place, element.place.empty() ? "" : ".", key);
        if (value.is_object()) {
            element.children.push_back({element.file, place, key});
            fill(element.children.back(), value);
        } else if (value.is_array()) {
            const std::string each = key.substr(0, key.size() - (key.ends_with('s') ? 1 : 0));
            for (std::size_t i = 0; i < value.size(); ++i) {
                if (!value[i].is_object()) continue;
                element.children.push_back({element.file, fmt::format("{}[{}]", place, i), each});
                fill(element.children.back(), value[i]);
            }
            // So that a list in the place of a point is refused for its missing x, not passed over.
            if (!value.empty() && !value[0].is_object()) element.children.push_back({element.file, place, key});
        } else if (!value.is_null()) {
            element.attributes[lowercase(key)] = trimmed(value.is_string() ? value.get<std::string>() : value.dump());
        }
    }
}

}  // namespace

Element Element::ofXml(const std::string& text, const std::filesystem::path& file) {
    const Lines lines(text);
    pugi::xml_document document;
    // Text that was UTF-16 still says that it is.
    const pugi::xml_parse_result result = document.load_buffer(
        text.data(), text.size(), pugi::parse_default, isUtf8(text) ? pugi::encoding_utf8 : pugi::encoding_auto);
    if (!result) {
        throw InputError(file, lines.placeOf(result.offset),
                         fmt::format("this is not valid XML ({}). Look for a missing quote, bracket or closing tag "
                                     "here or just before.",
                                     lowercase(result.description())));
    }
    return fromXml(document.document_element(), std::make_shared<std::filesystem::path>(file), lines, 1);
}

Element Element::ofJson(const std::string& text, const std::filesystem::path& file) {
    Element root{std::make_shared<std::filesystem::path>(file)};
    fill(root, nlohmann::json::parse(toStrictJson(text, file)));
    return root;
}

bool Element::is(std::string_view wanted) const {
    return lowercase(name) == lowercase(wanted);
}

const Element* Element::child(std::string_view wanted) const {
    const auto found = all(wanted);
    if (found.size() > 1) found[1]->fail(fmt::format("{} is given twice. Keep one.", wanted));
    return found.empty() ? nullptr : found[0];
}

const Element& Element::requireChild(std::string_view wanted) const {
    if (const Element* found = child(wanted)) return *found;
    fail(fmt::format("{} is missing. Add it.", wanted));
}

std::vector<const Element*> Element::all(std::string_view wanted) const {
    std::vector<const Element*> found;
    for (const Element& each : children) {
        if (each.is(wanted)) found.push_back(&each);
    }
    return found;
}

std::optional<std::string> Element::text(std::string_view key) const {
    const auto found = attributes.find(lowercase(key));
    if (found == attributes.end()) return std::nullopt;
    return found->second;
}

std::optional<double> Element::number(std::string_view key, double least, double most) const {
    const auto given = text(key);
    if (!given) return std::nullopt;
    const auto value = parseNumber(*given);
    if (!value || *value < least || *value > most) {
        fail(fmt::format("{} is {}, which is not a number from {} to {}. Correct it.", key, inQuotes(*given), least,
                         most));
    }
    return value;
}

double Element::requireNumber(std::string_view key, double least, double most) const {
    if (const auto value = number(key, least, most)) return *value;
    fail(fmt::format("{} is missing from {}. Add it.", key, inQuotes(name)));
}

std::optional<bool> Element::flag(std::string_view key) const {
    const auto given = text(key);
    if (!given) return std::nullopt;
    const std::string word = lowercase(*given);
    if (word == "true" || word == "1") return true;
    if (word == "false" || word == "0") return false;
    fail(fmt::format("{} is {}. Write true or false.", key, inQuotes(*given)));
}

void Element::fail(std::string_view causeAndAdvice) const {
    if (place.empty()) throw InputError(*file, causeAndAdvice);
    throw InputError(*file, place, causeAndAdvice);
}

void Element::warn(Reporter& reporter, std::string_view message) const {
    constexpr std::size_t mostWarnings = 50;
    if (reporter.warnings().size() >= mostWarnings) return;
    reporter.warn(fmt::format("{}{}{}: {}", file->string(), place.empty() ? "" : ", ", place, message));
}

}  // namespace hw
