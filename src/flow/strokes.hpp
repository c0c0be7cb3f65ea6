#pragma once

#include "core/colour.hpp"
#include "display/view.hpp"
#include "flow/rings.hpp"
#include "state/frame_state.hpp"

namespace hw {

struct FlowLines;

/// A line with round ends and a dark edge, as shaders/stroke.vert reads it. Its width is in points.
struct Stroke {
    glm::vec3 from;  ///< measured from the eye
    Rgba fromColour;
    glm::vec3 to;
    Rgba toColour;
    glm::vec4 shifts;  ///< of both ends on the screen, in points rightward and downward
    float width = 1;
    float edge = 1;  ///< the opacity of the edge, and above 1 its width; if negative, the edge is light
};

/// In the order that they are drawn: contours, streamlines, particles and the contours' labels.
using StrokeGroups = std::array<std::vector<Stroke>, 4>;

/// Those that `view` may see, at the state's wave clock.
StrokeGroups strokesOf(const FlowLines& lines, const FrameState& state, const Spacing& spacing, const View& view);

/// Of particles and streamlines, from still water at 0 to the top speed at 1.
Rgba flowColour(double share);

}  // namespace hw
