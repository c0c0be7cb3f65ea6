#pragma once

#include <glm/mat3x3.hpp>
#include <span>

#include "display/layout.hpp"

namespace hw {

/// A rectangle in the room: one screen, or the outline of several.
struct ScreenPlacement {
    glm::dvec3 centre;
    glm::dmat3 axes{1};  ///< its right, its up, and the way that its picture faces
    glm::dvec2 metres;

    /// The outline of `screens` along the axes of `lead`.
    static ScreenPlacement around(std::span<const Layout::Screen* const> screens, const Layout::Screen& lead);
    /// (0, 0) is the lower left corner, and (1, 1) the upper right.
    glm::dvec3 at(double right, double up) const;
};

/// From yaw, pitch and roll in degrees. All are zero for a front wall; a right wall has a yaw of 90, a floor has a
/// pitch of -90, and roll is clockwise as seen from inside.
glm::dmat3 axesFromAngles(glm::dvec3 degrees);
/// A floor or a ceiling has no roll.
glm::dvec3 anglesFromAxes(const glm::dmat3& axes);

/// Whether they are of one wall, as far as a tape measure can tell.
bool inOnePlane(const Layout::Screen& a, const Layout::Screen& b);

/// A screen with what drives it.
struct ScreenSlot {
    const Layout::Screen* screen = nullptr;
    std::size_t node = 0;
    std::size_t window = 0;  ///< within the node
};
/// In the order of Layout::screens().
std::vector<ScreenSlot> slotsOf(const Layout& layout);

}  // namespace hw
