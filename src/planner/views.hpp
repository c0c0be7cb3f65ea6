#pragma once

#include <memory>
#include <numbers>
#include <span>
#include <stop_token>
#include <string>
#include <vector>

#include "core/units.hpp"
#include "display/layout.hpp"
#include "display/view.hpp"
#include "planner/visibility_grid.hpp"

namespace hw {

/// What the views will be shown on.
struct Screens {
    std::shared_ptr<const Layout> layout;  ///< null for one window, which the next two describe
    double aspect = 16.0 / 9;
    double verticalFovRadians = std::numbers::pi / 4;
};

struct PlannedView {
    std::string place;
    glm::dvec3 target;
    Pose pose;  ///< with a layout, the room's: the place may then be on any of its screens
    double energy = 0;
    /// Where no view meets every limit, a clause for each that this one breaks, such as "it looks down by 24 degrees,
    /// past the limit of 15".
    std::vector<std::string> brokenLimits;
    std::vector<std::string> brokenLimitsInFeet;
};

/// Says nothing of a view that breaks none.
void warnOfBrokenLimits(const PlannedView& view, Reporter& reporter);

/// `settings` with every field set: those that were not, from the preset and the screens.
ViewSettings withDefaults(const ViewSettings& settings, const Screens& screens);

/// One view for each place, in order; neighbours may share a pose. The same on any number of threads. Throws Cancelled
/// once `stop` is requested.
std::vector<PlannedView> planViews(const VisibilityGrid& grid, std::span<const Place> places,
                                   const ViewSettings& settings, const Screens& screens, std::stop_token stop = {});

}  // namespace hw
