#pragma once

#include <optional>
#include <string_view>

#include "city/store.hpp"

namespace hw {

// Attribute values as people type them, in any case. Each gives nothing for text that it does not understand.

/// In metres, from such as 12, 12,5, 12 m, 40 ft, 40' or 7'6". A bare number is in units of `metresPerUnit`.
/// Of a list such as 3;4 the first is taken.
std::optional<double> parseLength(std::string_view text, double metresPerUnit);
/// #rgb, #rrggbb, or a common name. Names give the muted shades that buildings have.
std::optional<Rgba> parseColour(std::string_view text);
std::optional<RoofShape> parseRoofShape(std::string_view text);
std::optional<Facade> parseFacade(std::string_view text);

constexpr Rgba hexColour(std::uint32_t rgb) {
    return {static_cast<std::uint8_t>(rgb >> 16), static_cast<std::uint8_t>(rgb >> 8), static_cast<std::uint8_t>(rgb),
            255};
}

}  // namespace hw
