#include "json/json_file.hpp"

#include <fmt/core.h>

#include <algorithm>
#include <cmath>
#include <nlohmann/json.hpp>

#include "core/error.hpp"
#include "core/text.hpp"
#include "json/json_text.hpp"

namespace hw {

struct JsonValue::Document {
    std::filesystem::path file;
    nlohmann::json root;
    std::string text;  ///< empty unless lines are named
};

JsonValue::JsonValue(std::shared_ptr<const Document> document, const nlohmann::json& value, std::string place)
    : document_(std::move(document)), value_(&value), place_(std::move(place)) {}

JsonValue JsonValue::readFile(const std::filesystem::path& file, bool namesLines) {
    constexpr std::uintmax_t mostBytes = 16 << 20;
    return parse(readTextFile(file, mostBytes), file, namesLines);
}

JsonValue JsonValue::parse(std::string contents, const std::filesystem::path& file, bool namesLines) {
    const std::string text = toStrictJson(std::move(contents), file);
    try {
        const auto document =
            std::make_shared<const Document>(Document{file, nlohmann::json::parse(text), namesLines ? text : ""});
        return {document, document->root, ""};
    } catch (const nlohmann::json::parse_error& error) {
        failAtSyntax(text, file, error.byte - 1, error.what());
    } catch (const nlohmann::json::out_of_range& error) {
        const auto pieces = split(error.what(), '\'');
        failAtSyntax(text, file, text.find(pieces.at(1)), "- a number is too large");
    }
}

bool JsonValue::isObject() const {
    return value_->is_object();
}

bool JsonValue::isList() const {
    return value_->is_array();
}

bool JsonValue::isText() const {
    return value_->is_string();
}

std::optional<JsonValue> JsonValue::find(std::string_view key) const {
    const auto found = value_->find(std::string(key));
    if (found == value_->end() || found->is_null()) return std::nullopt;
    return JsonValue(document_, *found, fmt::format("{}{}{}", place_, place_.empty() ? "" : ".", key));
}

JsonValue JsonValue::require(std::string_view key, std::string_view example) const {
    if (auto found = find(key)) return *found;
    fail(fmt::format(R"("{}" is missing. Add it, like "{}": {}.)", key, key, example));
}

void JsonValue::expectKeys(const std::vector<std::string>& known, Reporter& reporter) const {
    constexpr std::size_t mostWarnings = 50;
    if (!isObject()) failAsNot(fmt::format(R"(an object, such as {{"{}": ...}})", known.front()));
    for (const auto& item : value_->items()) {
        if (std::ranges::find(known, item.key()) != known.end() || reporter.warnings().size() >= mostWarnings) continue;
        const auto nearest = nearestWord(item.key(), known);
        reporter.warn(fmt::format("{}: the key {} is not known, and is ignored. {}", where(item.key()),
                                  inQuotes(item.key()),
                                  nearest ? fmt::format("Did you mean \"{}\"?", *nearest)
                                          : fmt::format("The keys here are {}.", listOf(known, "and"))));
    }
}

std::vector<JsonValue> JsonValue::list() const {
    if (!isList()) failAsNot("a list in [ ]");
    std::vector<JsonValue> items;
    for (const auto& item : *value_) items.push_back({document_, item, fmt::format("{}[{}]", place_, items.size())});
    return items;
}

std::string JsonValue::text() const {
    if (!isText()) failAsNot("text in quotes");
    return value_->get<std::string>();
}

std::size_t JsonValue::choice(std::vector<std::string> names) const {
    const auto found = std::ranges::find(names, isText() ? lowercase(trimmed(text())) : "");
    if (found != names.end()) return found - names.begin();
    for (std::string& name : names) name = inQuotes(name);
    failAsNot(listOf(names, "or"));
}

bool JsonValue::flag() const {
    if (!value_->is_boolean()) failAsNot("true or false, with no quotes");
    return value_->get<bool>();
}

double JsonValue::number(double least, double most) const {
    if (!value_->is_number()) failAsNot("a number, with no quotes or unit");
    const auto value = value_->get<double>();
    if (value < least || value > most) failAsNot(fmt::format("a number from {} to {}", least, most));
    return value;
}

long long JsonValue::integer(long long least, long long most) const {
    const double value = number(static_cast<double>(least), static_cast<double>(most));
    if (value != std::floor(value)) failAsNot("a whole number");
    return std::llround(value);
}

std::vector<double> JsonValue::numbers(std::string_view form) const {
    constexpr double farthest = 1e9;
    if (!isList() || value_->size() != split(form, ',').size()) failAsNot(form);
    std::vector<double> values;
    for (const JsonValue& item : list()) values.push_back(item.number(-farthest, farthest));
    return values;
}

const std::string& JsonValue::fileText() const {
    return document_->text;
}

std::string JsonValue::where(std::string_view key) const {
    const std::string sought = fmt::format("{}{}{}", place_, place_.empty() || key.empty() ? "" : ".", key);
    const std::size_t line = sought.empty() ? 0 : lineOfPlace(document_->text, sought);
    return fmt::format("{}{}{}{}", document_->file.string(), line == 0 ? "" : fmt::format(", line {}", line),
                       place_.empty() ? "" : ", ", place_);
}

void JsonValue::warn(std::string_view message, Reporter& reporter) const {
    reporter.warn(fmt::format("{}: {}", where(), message));
}

void JsonValue::fail(std::string_view causeAndAdvice) const {
    throw InputError(fmt::format("{}: {}", where(), causeAndAdvice));
}

void JsonValue::failAsNot(std::string_view wanted) const {
    constexpr std::size_t longest = 60;
    const std::string found = value_->dump();
    fail(fmt::format("{}{} will not do here. Write {}.", printable(found.substr(0, longest)),
                     found.size() > longest ? "..." : "", wanted));
}

}  // namespace hw
