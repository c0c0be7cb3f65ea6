#pragma once

#include <optional>
#include <vector>

#include "core/geometry.hpp"
#include "scene/overlay_source.hpp"

namespace hw {

class Air;

/// How a concentration is drawn.
struct AirLook {
    /// A plane across one axis, coloured by the values on it.
    struct Slice {
        int axis = 2;
        double at = 0;

        bool operator==(const Slice&) const = default;
    };

    std::uint32_t species = 0;
    bool isLogarithmic = false;
    glm::dvec2 range{0, 1};
    /// A stop's alpha is the opacity of `pathM` metres of air at its value.
    std::vector<Transfer::Stop> stops;
    double pathM = 100;
    bool showsCloud = true;
    std::optional<Slice> slice;
    glm::dvec3 clipLow{-1e9}, clipHigh{1e9};

    bool isSound() const {
        return range.y > range.x && std::abs(range.x) < 1e30 && range.y < 1e30 && (!isLogarithmic || range.x > 1e-30) &&
               !stops.empty() && stops.size() <= Transfer::mostStops && pathM > 1e-3 && pathM < 1e9 &&
               glm::all(glm::lessThan(clipLow, clipHigh)) && (!slice || (slice->axis >= 0 && slice->axis < 3));
    }
    /// The value at a share of the range, and the reverse, which may lie beyond it.
    double valueAt(double share) const;
    double shareOf(double value) const;
    /// A logarithmic range that would start at zero spans three decades.
    void setLogarithmic(bool on);
    bool operator==(const AirLook&) const = default;
};

/// What a scene file or the flags say in place of the usual look.
struct AirWishes {
    std::optional<bool> isLogarithmic;
    Transfer transfer;
    std::optional<double> pathM;
};

/// What a few steps of a species hold.
struct AirSurvey {
    AirLook look;  ///< that hides its background, and shows the rest
    Box3 whole;
    Box3 plume;  ///< what that look shows most of
};

/// Throws InputError.
AirSurvey surveyAir(const Air& air, std::uint32_t species, const AirWishes& wishes = {});

}  // namespace hw
