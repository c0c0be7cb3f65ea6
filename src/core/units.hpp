#pragma once

namespace hw {

inline constexpr double metresPerFoot = 0.3048;
inline constexpr double metresPerUsFoot = 1200.0 / 3937.0;
inline constexpr double gravity = 9.80665;  ///< m/s2

/// What lengths are shown in. Everything is stored in metres.
enum class LengthUnit { Metres, Feet };

constexpr double inUnit(double metres, LengthUnit unit) {
    return unit == LengthUnit::Feet ? metres / metresPerFoot : metres;
}

constexpr const char* unitSymbol(LengthUnit unit) {
    return unit == LengthUnit::Feet ? "ft" : "m";
}

}  // namespace hw
