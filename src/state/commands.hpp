#pragma once

#include <cstdint>
#include <variant>

#include "state/coasting.hpp"
#include "state/frame_state.hpp"

namespace hw {

enum class CameraMode : std::uint8_t { Orbit, Fly, Walk, Map };

/// A direction from the head: metres right and up on the plane one metre before it. Zero is straight ahead.
/// Unlike a pixel it needs no screen, and unlike a ray it stays true while the camera moves.
using Aim = glm::dvec2;

/// Something that one press of a key or button does.
enum class Action : std::uint8_t {
    PlayPause,
    StepForward,
    StepBack,
    Faster,
    Slower,
    JumpToPeak,
    JumpToStart,
    NextCamera,
    OrbitCamera,
    FlyCamera,
    WalkCamera,
    MapCamera,
    FaceNorth,
    Overview,
    NextDepthColours,  ///< real water, the continuous ramp, the Hurricane Center's classes
    ToggleWater,
    ToggleBuildings,
    ToggleImagery,
    ToggleLabels,
    ToggleUnits,
    DropPerson,
    DropCar,
    DropBus,
    RemoveFigure,
    ExtendSection,
    ExtendRoute,
    NextVessel,
    RideVessel,
    NextFlowLayer,  ///< none, particles, streamlines
    NextRunMap,     ///< none, the greatest depth, arrival, duration, hazard
    // These need planning, which a Guide sees to.
    NextPlace,
    PreviousPlace,
    ReturnToView,
    PlayTour,
    EndTour,
    ToggleFades,
    AddPlace,
    // The rest concern a window, and leave the state alone.
    Inspect,
    NextTool,
    GoBehind,  ///< moves the last mark along its ray
    RemoveMark,
    NextOverlay,
    ToggleJoinCode,
    ToggleWhatIf,
    NextChange,  ///< what Inspect draws: a barrier, a breach, a pour, the area, nothing
    UndoChange,
    RedoChange,
    RaiseCrest,
    LowerCrest,
    Search,
    TogglePanels,
    Screenshot,
    Fullscreen,
    Help,
    Confirm,
    Cancel,
    Quit,
};

namespace command {

struct Act {
    Action action = Action::Cancel;
    Aim aim;  ///< for actions that need a spot
};

/// Sticks and held keys during `seconds`. Each part runs from -1 to 1.
struct Steer {
    glm::dvec3 move;  ///< right, forward, up
    glm::dvec2 look;  ///< right, up
    bool fast = false;
    double seconds = 0;
};

/// Takes hold of what lies at `aim`, for the Drag and Orbit commands that follow.
struct Grab {
    Aim aim;
};
/// Brings what was grabbed to `aim`: by moving the camera, or when flying or walking by turning it.
struct Drag {
    Aim aim;
};
/// Turns the view right and up, about what was grabbed.
struct Orbit {
    glm::dvec2 radians;
};
/// Moves toward what lies at `aim`, or away from it if `notches` is negative.
struct Zoom {
    Aim aim;
    double notches = 0;
};

/// A Guide goes to its planned view; a Controller alone, to any that shows it.
struct GoToPlace {
    std::size_t index = 0;
};
/// For a Guide. Unless it `plays`, the tour is paused on arrival.
struct GoToStop {
    std::size_t index = 0;
    bool plays = false;
};
struct GoToPoint {
    glm::dvec2 position;
};
/// Also selects it.
struct GoToBuilding {
    std::uint32_t building = 0;
};
struct SelectBuilding {
    std::optional<std::uint32_t> building;
};

struct SetTime {
    double floodTime = 0;
};
/// Moves through the run by this fraction of its length.
struct Scrub {
    double fraction = 0;
};

struct SetLayers {
    Layers layers;
};
struct SetSettings {
    LayerSettings settings;
};
struct ClearSection {};
struct SetVoyage {
    Voyage voyage;
};
struct SetAir {
    AirLook look;
};
struct SetRamp {
    DepthRamp ramp = DepthRamp::Continuous;
};
struct SetQuality {
    Quality quality = Quality::Low;
};
struct SetWaves {
    bool on = true;
};
struct ClearFigures {};

/// Brings the camera gently to rest, and off the map or the street, so that it can be carried from there.
struct Halt {};
/// Puts the head there, for one frame of a planned flight.
struct Carry {
    Pose head;
};
/// Lets go of a head that was being carried at this velocity.
struct Coast {
    PoseChange velocity;
};
struct SetCaption {
    std::string text;
};
struct SetFade {
    float fade = 0;
};
/// What tools and tablets add to the picture.
struct Annotate {
    std::shared_ptr<const Markup> markup;
    TagSet tags;
};
struct SetPlaces {
    std::shared_ptr<const std::vector<Place>> places;
};

}  // namespace command

/// A request to change the state. Devices and panels make these, and only a Controller carries them out.
using StateCommand =
    std::variant<command::Act, command::Steer, command::Grab, command::Drag, command::Orbit, command::Zoom,
                 command::GoToPlace, command::GoToPoint, command::GoToBuilding, command::SelectBuilding,
                 command::SetTime, command::Scrub, command::SetLayers, command::SetRamp, command::SetQuality,
                 command::SetWaves, command::ClearFigures, command::GoToStop, command::Halt, command::Carry,
                 command::Coast, command::SetCaption, command::SetFade, command::SetPlaces, command::Annotate,
                 command::SetSettings, command::ClearSection, command::SetVoyage, command::SetAir>;

inline Ray rayAlong(const Pose& head, const Aim& aim) {
    return {head.position, glm::normalize(head.forward() + head.right() * aim.x + head.up() * aim.y)};
}

/// The aim through a pixel of a view that faces the way the head does.
inline Aim aimAt(const View& view, glm::dvec2 pixel) {
    return view.window.min + view.window.size() * glm::dvec2(pixel.x / view.size.x, 1 - pixel.y / view.size.y);
}

}  // namespace hw
