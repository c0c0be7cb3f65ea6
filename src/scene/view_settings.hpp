#pragma once

#include <cstdint>
#include <optional>

namespace hw {

inline constexpr std::size_t mostSectionPoints = 16;  ///< of the line of a cross-section

enum class ViewPreset : std::uint8_t {
    Water,     ///< from out over open water
    Street,    ///< from the ground nearby, at eye height
    Overview,  ///< from high enough to take in several places
};

/// How a scene's author wants its places viewed and flown between. What is unset follows the preset and the display.
struct ViewSettings {
    std::optional<ViewPreset> preset;
    std::optional<double> levelWeight;     ///< against looking up or down
    std::optional<double> hiddenWeight;    ///< against the place being hidden
    std::optional<double> distanceWeight;  ///< against being far from it
    std::optional<double> landWeight;      ///< against not being over open water
    std::optional<double> mostPitchDegrees;
    std::optional<double> mostDistanceM;
    std::optional<bool> fades;  ///< fade and cut between views, and never fly

    bool operator==(const ViewSettings&) const = default;
};

}  // namespace hw
