#pragma once

#include <cstdint>
#include <memory>
#include <optional>
#include <string>
#include <vector>

#include "city/model.hpp"
#include "core/units.hpp"
#include "display/room_state.hpp"
#include "display/view.hpp"
#include "pilotage/voyage.hpp"
#include "scene/air_look.hpp"
#include "state/depth_ramp.hpp"

namespace hw {

struct Markup;
struct Place;

enum class Quality : std::uint8_t { Low, Medium, High };

struct Layers {
    bool water = true;
    bool buildings = true;
    bool imagery = true;
    bool objects = true;
    bool places = true;
    bool depth = false;  ///< colours the water by its depth
    bool foam = true;
    bool wetLine = true;  ///< on walls, from medium quality up
    bool particles = false;
    bool streamlines = false;
    bool contours = false;
    // These colour the same surfaces, so only one is drawn: see surfaceLayerOf().
    bool bands = false;
    bool maxDepth = false;
    bool arrival = false;
    bool duration = false;
    bool hazard = false;
    bool difference = false;

    bool floodedBuildings = false;
    bool gauges = false;
    bool marks = false;  ///< high-water marks
    bool section = true;
    bool swipe = false;
    bool vessels = true;
    bool warnings = true;  ///< to ships
    bool air = true;

    bool operator==(const Layers&) const = default;
};

enum class Quantity : std::uint8_t { Depth, Level, Speed };

/// How the layers are drawn.
struct LayerSettings {
    static constexpr double closestFlow = 0.6, widestFlow = 4;
    static constexpr double leastScale = 1e-4, mostScale = 1e4;  ///< of a speed or an interval

    bool arrows = false;                   ///< particles are arrows, and not trails
    double flowSpacing = 1;                ///< of particles and streamlines, times the usual
    double topSpeed = 2;                   ///< m/s at the end of their colours
    Quantity contoured = Quantity::Depth;  ///< by contours and bands
    double contourInterval = 0;            ///< m or m/s; zero has one chosen
    double leastDepthM = 0;                ///< the run's maps count less water than this as dry
    double swipeAngle = 0;                 ///< in radians right of the head's gaze
    bool realSun = false;
    bool overcast = false;

    bool isSound() const {
        return flowSpacing >= closestFlow && flowSpacing <= widestFlow && topSpeed >= leastScale &&
               topSpeed <= mostScale &&
               (contourInterval == 0 || (contourInterval >= leastScale && contourInterval <= mostScale)) &&
               leastDepthM >= 0;
    }
    bool operator==(const LayerSettings&) const = default;
};

struct DroppedFigure {
    Figure figure = Figure::Person;
    glm::dvec3 position;
    double heading = 0;

    bool operator==(const DroppedFigure&) const = default;
};

/// Everything that changes. A picture is a function of the scene, one FrameState and one View.
struct FrameState {
    static constexpr std::size_t longestCaption = 300;  ///< in bytes

    Pose head;  ///< on walls, that of the layout's head, which carries the room with it
    RoomState room;
    double floodTime = 0;  ///< seconds, on the axis of FloodInfo::times
    double waveClock = 0;  ///< seconds; it runs on while flood time is paused
    Quality quality = Quality::Low;
    bool waves = true;
    bool hud = true;
    Layers layers;
    DepthRamp ramp = DepthRamp::Continuous;
    LengthUnit unit = LengthUnit::Metres;
    std::optional<std::uint32_t> selectedBuilding;
    std::vector<DroppedFigure> figures;
    /// Those that are labelled, where they are not the scene's own. A list is never changed, only replaced.
    std::shared_ptr<const std::vector<Place>> places;
    std::string caption;
    float fade = 0;                        ///< from 0, the picture, to 1, darkness
    std::shared_ptr<const Markup> markup;  ///< may be null
    LayerSettings settings;
    std::vector<glm::dvec2> section;  ///< the line of the cross-section, which is drawn from the markup
    // These too are drawn from the markup, which is how they reach the walls.
    Voyage voyage;
    std::optional<AirLook> air;

    bool operator==(const FrameState&) const = default;
};

}  // namespace hw
