#include "city/values.hpp"

#include <charconv>

#include "core/text.hpp"
#include "core/units.hpp"

namespace hw {
namespace {

template <class Value>
using Names = std::initializer_list<std::pair<std::string_view, Value>>;

template <class Value>
std::optional<Value> lookUp(std::string_view text, Names<Value> names) {
    std::string word = lowercase(text);
    std::erase_if(word, [](char c) { return c == ' ' || c == '_' || c == '-' || c == '\t'; });
    for (const auto& [name, value] : names) {
        if (name == word) return value;
    }
    return std::nullopt;
}

/// Takes a number off the front of `text`. A comma is a decimal point, except in such as 1,250.
std::optional<double> takeNumber(std::string_view& text) {
    std::string digits(text.substr(0, text.find_first_not_of("+-0123456789.,eE")));
    text = trimmed(text.substr(digits.size()));
    const std::size_t comma = digits.find(',');
    if (comma != std::string::npos) {
        const bool thousands = comma == 1 && digits[0] == '1' && std::min(digits.find('.'), digits.size()) == 5;
        digits[comma] = '.';
        if (thousands) digits.erase(comma, 1);
    }
    return parseNumber(digits);
}

}  // namespace

std::optional<double> parseLength(std::string_view text, double metresPerUnit) {
    text = trimmed(text.substr(0, text.find(';')));
    const std::optional<double> number = takeNumber(text);
    if (!number) return std::nullopt;
    for (const std::string_view space : {"\u00a0", "\u202f"}) {
        if (text.starts_with(space)) text.remove_prefix(space.size());
    }
    if (text.empty()) return *number * metresPerUnit;
    for (const std::string_view footMark : {"'", "\u2032", "\u2019"}) {
        if (!text.starts_with(footMark)) continue;
        text = trimmed(text.substr(footMark.size()));
        return (*number + takeNumber(text).value_or(0) / 12) * metresPerFoot;
    }
    if (text.ends_with('.')) text.remove_suffix(1);
    const std::optional<double> unit = lookUp<double>(text, {{"m", 1},
                                                             {"meter", 1},
                                                             {"meters", 1},
                                                             {"metre", 1},
                                                             {"metres", 1},
                                                             {"cm", 0.01},
                                                             {"ft", metresPerFoot},
                                                             {"foot", metresPerFoot},
                                                             {"feet", metresPerFoot}});
    return unit ? std::optional(*number * *unit) : std::nullopt;
}

std::optional<Rgba> parseColour(std::string_view text) {
    text = trimmed(text.substr(0, text.find(';')));
    const std::string_view digits = text.substr(text.starts_with('#') ? 1 : 0);
    std::uint32_t rgb = 0;
    if (std::from_chars(digits.data(), digits.data() + digits.size(), rgb, 16).ptr == digits.data() + digits.size()) {
        if (digits.size() == 6) return hexColour(rgb);
        if (digits.size() == 3) return hexColour(((rgb & 0xf00) << 8 | (rgb & 0xf0) << 4 | (rgb & 0xf)) * 0x11);
    }
    // clang-format off
    const std::optional<std::uint32_t> named = lookUp<std::uint32_t>(text, {
        {"white", 0xe6e3dc}, {"black", 0x38393c}, {"grey", 0x8f8f8d}, {"gray", 0x8f8f8d}, {"silver", 0xb9bcbe},
        {"lightgrey", 0xc4c4c0}, {"lightgray", 0xc4c4c0}, {"darkgrey", 0x636466}, {"darkgray", 0x636466},
        {"red", 0x9c4f40}, {"darkred", 0x7a3a30}, {"maroon", 0x70392f}, {"brick", 0x96594a}, {"brown", 0x7d5c47},
        {"lightbrown", 0xa88868}, {"darkbrown", 0x584236}, {"tan", 0xc2a988}, {"beige", 0xd6cab0}, {"cream", 0xe3d9bd},
        {"ivory", 0xe6e1cf}, {"yellow", 0xd9c484}, {"lightyellow", 0xe4dab0}, {"gold", 0xc4a556}, {"orange", 0xc4844f},
        {"pink", 0xd3a9a0}, {"salmon", 0xcf937c}, {"purple", 0x76607d}, {"green", 0x628568}, {"lightgreen", 0x9cbba0},
        {"darkgreen", 0x42594a}, {"olive", 0x7c7d55}, {"teal", 0x528482}, {"blue", 0x5f7f9e}, {"lightblue", 0xa0bacb},
        {"darkblue", 0x40536e}, {"navy", 0x3a4760}});
    // clang-format on
    return named ? std::optional(hexColour(*named)) : std::nullopt;
}

std::optional<RoofShape> parseRoofShape(std::string_view text) {
    using enum RoofShape;
    // clang-format off
    return lookUp<RoofShape>(text, {
        {"flat", Flat}, {"gabled", Gabled}, {"gable", Gabled}, {"pitched", Gabled}, {"gambrel", Gabled},
        {"saltbox", Gabled}, {"round", Gabled}, {"hipped", Hipped}, {"hip", Hipped}, {"halfhipped", Hipped},
        {"mansard", Hipped}, {"pyramidal", Pyramidal}, {"pyramid", Pyramidal}, {"cone", Pyramidal},
        {"dome", Pyramidal}, {"onion", Pyramidal}});
    // clang-format on
}

std::optional<Facade> parseFacade(std::string_view text) {
    using enum Facade;
    return lookUp<Facade>(text, {{"plain", Plain},
                                 {"house", House},
                                 {"masonry", Masonry},
                                 {"ribbon", Ribbon},
                                 {"glass", Glass},
                                 {"shed", Shed}});
}

}  // namespace hw
