#pragma once

#include <string>
#include <vector>

#include "core/geometry.hpp"
#include "core/units.hpp"
#include "scene/scene.hpp"
#include "state/depth_ramp.hpp"

namespace hw {

/// The words and numbers that the HUD and the panels show.

struct ClockCaption {
    std::string clock;  ///< "21:30"; empty for a run's maximum
    std::string zone;   ///< "EDT"
    std::string line;   ///< the date, or what the clock counts

    /// All of it on one line.
    std::string brief() const;
};
/// Seconds are shown only for a run whose steps need them.
ClockCaption clockCaption(const FloodInfo& run, const std::string& timeZone, double time);

/// "1.25 m" or "4.1 ft", with more digits for a length that would otherwise read as nothing.
std::string formatLength(double metres, LengthUnit unit);
std::string formatSpeed(double metresPerSecond, LengthUnit unit);
/// How much of the run a second of playing covers: "30 min/s".
std::string formatRate(double rate);
/// The greatest of 1, 2, 5, 10, 20 and so on, and their tenths, that is no more than `most`.
double roundedDown(double most);

/// The depth at which colours end: 4 m, or less in a scene that is too small for that, such as a flume.
double usualDepthM(const Box2& bounds);

struct Legend {
    struct Label {
        double at = 0;  ///< along the bar, on which the ramp's stops or classes are evenly spaced: 0 to 1
        std::string text;
    };

    std::string title;
    std::vector<Label> labels;
};
/// The Hurricane Center's classes are defined in feet, and are labelled so whatever the unit.
Legend legendOf(DepthRamp ramp, LengthUnit unit);

struct ScaleBar {
    double metres = 0;
    std::string label;
};
/// The longest round length up to `mostMetres`.
ScaleBar scaleBar(double mostMetres, LengthUnit unit);

/// The direction of true north at a point, in radians clockwise from the scene's y axis.
double trueNorth(const Transform& sceneToLonLat, glm::dvec2 point);

}  // namespace hw
