#pragma once

#include <cstdint>
#include <cstring>
#include <string>
#include <string_view>

namespace hw {

/// One value of a feature. A feature's values are packed into a run of bytes, so millions need no allocations.
struct Attribute {
    enum class Kind : std::uint8_t { Integer, Real, Text };

    std::uint16_t key = 0;  ///< into a list of names that is kept elsewhere
    Kind kind = Kind::Text;
    std::int64_t integer = 0;
    double real = 0;
    std::string_view text;

    static Attribute ofInteger(std::uint16_t key, std::int64_t value) { return {key, Kind::Integer, value, 0, {}}; }
    static Attribute ofReal(std::uint16_t key, double value) { return {key, Kind::Real, 0, value, {}}; }
    static Attribute ofText(std::uint16_t key, std::string_view value) { return {key, Kind::Text, 0, 0, value}; }

    /// The value as a person would write it.
    std::string toString() const;
    /// Text is cut at 65,535 bytes.
    void pack(std::string& bytes) const;

    /// Takes the first value off `bytes`; false if there is none.
    bool unpack(std::string_view& bytes) {
        const auto take = [&](auto& value) {
            if (bytes.size() < sizeof value) return false;
            std::memcpy(&value, bytes.data(), sizeof value);
            bytes.remove_prefix(sizeof value);
            return true;
        };
        if (!take(key) || !take(kind)) return false;
        if (kind == Kind::Integer) return take(integer);
        if (kind == Kind::Real) return take(real);
        std::uint16_t length = 0;
        if (!take(length)) return false;
        text = bytes.substr(0, length);
        bytes.remove_prefix(text.size());
        return true;
    }
};

}  // namespace hw
