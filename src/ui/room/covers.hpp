#pragma once

#include "ui/room/placement.hpp"

namespace hw {

/// A rectangle whose one picture, drawn from the head, serves several screens in the preview.
struct Cover {
    ScreenPlacement place;
    glm::dvec3 head;
    bool flat = true;                  ///< the screens lie in it; otherwise they are only seen through it
    std::vector<std::size_t> screens;  ///< as in Layout::screens()

    /// Where a point of one of its screens is in the picture, from 0 to 1 and from the top left.
    glm::dvec2 uvOf(glm::dvec3 point) const;
};

/// One for each wall. A room of many, such as a ring of panels, has one for each side of a cube about the head instead.
std::vector<Cover> coversOf(const Layout& layout, glm::dvec3 head);

/// A layout whose screens are the covers, for screenViews(). Together they have about that many pixels.
Layout layoutOfCovers(glm::dvec3 head, const std::vector<Cover>& covers, double pixels);

}  // namespace hw
