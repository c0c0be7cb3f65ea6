#pragma once

#include "core/picture.hpp"
#include "scene/scene.hpp"
#include "state/frame_state.hpp"
#include "tablet/sight.hpp"

namespace hw {

/// A picture from the head, which a tablet lays on the screens.
struct Pane {
    View view;        ///< in the room
    Picture picture;  ///< premultiplied
    bool opaque = false;
};

/// Draws tablets' pictures, and browsers' water. Use it from one thread.
class PanePainter {
public:
    struct Order {
        std::shared_ptr<const Scene> scene;
        FrameState state;  ///< with the tablet's own markup
        Room room;
        std::vector<View> panes;  ///< from panesFor()
        bool whole = false;       ///< the walls' own picture too, for a tablet with no camera
    };
    struct Result {
        std::vector<Pane> panes;  ///< from the back
        bool complete = true;     ///< if not, the same order will give a better one later
    };

    virtual ~PanePainter() = default;
    virtual Result paint(const Order& order) = 0;
    /// Where each pixel's ray meets the calm water, row by row from the top left. It is NaN where there is none, or
    /// the ground hides it; buildings hide none.
    virtual std::vector<glm::dvec3> water(const std::shared_ptr<const Scene>& scene, double time, const View& view) = 0;
};

}  // namespace hw
