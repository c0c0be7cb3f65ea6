#include "geo/attributes.hpp"

#include <algorithm>
#include <array>
#include <charconv>
#include <cmath>

namespace hw {

std::string Attribute::toString() const {
    if (kind == Kind::Text) return std::string(text);
    if (kind == Kind::Integer) return std::to_string(integer);
    const bool moderate = std::abs(real) < 1e15;
    if (moderate && real == std::round(real)) return std::to_string(static_cast<std::int64_t>(real));
    // A value from a single-precision column is shown without the digits that widening added.
    std::array<char, 32> digits{};
    char* const limit = digits.data() + digits.size();
    const bool single = moderate && static_cast<float>(real) == real;
    return {digits.data(), single ? std::to_chars(digits.data(), limit, static_cast<float>(real)).ptr
                                  : std::to_chars(digits.data(), limit, real).ptr};
}

void Attribute::pack(std::string& bytes) const {
    std::array<char, 11> head{};
    std::size_t size = 0;
    const auto put = [&](const auto& value) {
        std::memcpy(head.data() + size, &value, sizeof value);
        size += sizeof value;
    };
    const auto length = static_cast<std::uint16_t>(std::min<std::size_t>(text.size(), UINT16_MAX));
    put(key);
    put(kind);
    if (kind == Kind::Integer) put(integer);
    if (kind == Kind::Real) put(real);
    if (kind == Kind::Text) put(length);
    bytes.append(head.data(), size);
    if (kind == Kind::Text) bytes.append(text.substr(0, length));
}

}  // namespace hw
