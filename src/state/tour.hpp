#pragma once

#include <filesystem>
#include <memory>
#include <optional>
#include <span>
#include <string>
#include <string_view>
#include <utility>
#include <vector>

#include "planner/leg.hpp"
#include "planner/views.hpp"
#include "state/frame_state.hpp"

namespace hw {

/// Layers to show or hide. Those that it leaves out stay as they were.
using LayerSwitches = std::vector<std::pair<bool Layers::*, bool>>;

/// One switch for every layer.
LayerSwitches switchesOf(const Layers& layers);

/// Stops to be shown in turn. Positions are in the scene's coordinates, and times on its flood's axis.
struct Tour {
    static constexpr std::size_t mostStops = 1000;
    static constexpr double longestSeconds = 3600;  ///< of a dwell, and of a leg's `travelSeconds`

    /// How a tour or a stop stood in its file, so that saving keeps its spelling and its unknown keys.
    struct Written;

    /// It has a place, a pose, or both; or neither, and then the eye stays where it was.
    struct Stop {
        /// What it shows. Its view is planned for the screens in use, unless it has a pose.
        std::optional<Place> place;
        std::optional<Pose> pose;  ///< set by hand
        /// On arrival. Flood time runs to it during the leg; where it is unset, it stays as it was.
        std::optional<double> floodTime;
        std::optional<double> untilTime;  ///< flood time runs to this during the dwell
        LayerSwitches layers;
        std::optional<DepthRamp> ramp;
        std::string caption;  ///< shown during the dwell; of FrameState::longestCaption bytes at most
        double dwellSeconds = 6;
        double travelSeconds = 0;          ///< the leg to it is slowed to take at least this long
        std::optional<ViewPreset> preset;  ///< for its planned view, in place of the scene's settings
        std::shared_ptr<const Written> written;

        bool operator==(const Stop&) const = default;
    };

    std::filesystem::path file;  ///< empty until it is saved
    std::string name;
    std::optional<bool> fades;  ///< where unset, as the scene's settings say
    std::vector<Stop> stops;
    std::shared_ptr<const Written> written;

    /// Drops every stop's times, so that the flood stays at the moment that the tour starts from.
    void holdFloodTime();
    bool operator==(const Tour&) const = default;
};

/// The index of the place with that name, in any case. Throws an InputError that names the nearest, or lists them.
std::size_t findPlace(std::span<const Place> places, std::string_view name);

/// The tour that nobody has edited: each place in turn, captioned with its name, while the water rises to its peak.
/// It reads a few dozen steps, so keep it off the window's thread. Throws Cancelled once `stop` is requested.
Tour tourOfPlaces(const Scene& scene, const PeakWater& peak, std::span<const Place> places,
                  const std::stop_token& stop = {});

/// config/tour.schema.json describes the format. A stop may name one of `places`. Throws InputError.
Tour readTour(const std::filesystem::path& file, const Scene& scene, std::span<const Place> places, Reporter& reporter);
/// Keeps the unknown keys of what was read, and leaves a .bak of what it replaces. Only `places` are written by name
/// alone. Throws InputError, having changed nothing, also if `file` exists and is not a tour.
void saveTour(const Tour& tour, const Scene& scene, std::span<const Place> places, const std::filesystem::path& file);
/// The tour's own file, unless it has none or that is shipped with the program; else a free name to offer for Save As.
std::filesystem::path suggestedTourPath(const Tour& tour, const Scene& scene);

/// A tour with its views and legs planned: a function from seconds to states, for the window, walls and film alike.
/// It keeps no reference to what it was made from. Copies are cheap.
class Timeline {
public:
    /// `start` gives the head, flood time and layers until a stop sets them. Views that break a limit are told to
    /// `reporter`. Throws InputError if there is no stop, and Cancelled once `stop` is requested.
    Timeline(const Tour& tour, const FrameState& start, const VisibilityGrid& grid, const ViewSettings& settings,
             const Screens& screens, Reporter& reporter, const std::stop_token& stop = {});

    /// It begins on arrival at the first stop, and ends with the dwell at the last.
    double seconds() const;
    /// As many as the tour has, in its order.
    std::size_t stops() const;
    double arrivalAt(std::size_t stop) const;
    double departureAt(std::size_t stop) const;
    /// The stop that it is at, or is on the way to.
    std::size_t stopAt(double seconds) const;
    /// Sets the head, flood time, layers, ramp, caption and fade, and nothing else. The time is clamped to the tour.
    void apply(double seconds, FrameState& state) const;

private:
    struct Parts;
    std::shared_ptr<const Parts> parts_;
};

}  // namespace hw
