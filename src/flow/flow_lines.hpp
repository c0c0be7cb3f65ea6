#pragma once

#include <future>

#include "flow/contours.hpp"
#include "flow/particles.hpp"
#include "flow/streamlines.hpp"

namespace hw {

/// The lines about the eye at one moment, in every direction.
struct FlowLines {
    /// All that they depend on.
    struct Order {
        std::vector<Ring> rings;
        double time = 0;
        bool particles = false;
        bool streamlines = false;
        double topSpeed = 0;
        Quantity contoured = Quantity::Depth;
        double contourInterval = 0;  ///< zero for none

        bool operator==(const Order&) const = default;
    };

    Order order;
    std::shared_ptr<const RingWater> water;
    std::vector<ContourPiece> contours;
    std::vector<Streamline> streamlines;
    std::vector<Particle> particles;
};

/// Keeps the lines up with the state. Use it from one thread.
class FlowLineKeeper {
public:
    explicit FlowLineKeeper(std::shared_ptr<const Scene> scene) : scene_(std::move(scene)) {}

    struct Lines {
        std::shared_ptr<const FlowLines> lines;  ///< may be null
        bool current = true;
    };
    /// Unless it may `wait`, it returns the last that were finished while the next are made. `waterLevels` are the
    /// lowest and highest of any water.
    Lines linesFor(const FrameState& state, const Spacing& spacing, glm::dvec2 waterLevels, bool wait);

private:
    std::shared_ptr<const Scene> scene_;
    std::shared_ptr<const FlowLines> last_;
    std::future<std::shared_ptr<const FlowLines>> coming_;
};

}  // namespace hw
