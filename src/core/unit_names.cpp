#include "core/unit_names.hpp"

#include <algorithm>
#include <initializer_list>

#include "core/text.hpp"
#include "core/units.hpp"

namespace hw {

std::optional<double> metresPerNamedUnit(std::string_view name) {
    std::string word = lowercase(trimmed(name));
    std::erase_if(word, [](char c) { return c == ' ' || c == '-' || c == '_'; });
    const auto isOneOf = [&](std::initializer_list<std::string_view> names) {
        return std::ranges::find(names, word) != names.end();
    };
    if (isOneOf({"m", "metre", "metres", "meter", "meters"})) return 1;
    if (isOneOf({"ft", "foot", "feet"})) return metresPerFoot;
    if (isOneOf({"usft", "ftus", "ussurveyfoot", "ussurveyfeet"})) return metresPerUsFoot;
    return std::nullopt;
}

}  // namespace hw
