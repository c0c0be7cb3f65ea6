#pragma once

#include <vector>

#include "core/geometry.hpp"

namespace hw {

/// The ground that water is simulated over. Each list has a value for each of the grid's points, which are the cells'
/// centres. The grid's edge is a wall, as is the side of a cell with no bed, unless it has an opening.
struct Basin {
    struct Opening {
        std::size_t cell = 0;
        glm::ivec2 outward;  ///< along one axis. No two openings lead to the same cell.
        bool free = false;   ///< water leaves as it comes, and no level is set beyond it
    };

    SampleGrid grid;
    std::vector<float> bed;  ///< NaN for a solid cell
    std::vector<float> manning;
    /// The level of a crest on a cell's east side and on its north side, or NaN. It may be empty.
    std::vector<glm::vec2> crests;
    std::vector<Opening> openings;
    std::vector<std::size_t> sources;  ///< cells that inflows fill, each once
};

struct BasinWater {
    std::vector<float> depth;
    std::vector<glm::vec2> flow;  ///< depth times velocity
};

/// What drives a basin for a span of time. Each pair is the value at the span's start and at its end.
struct Forcing {
    double seconds = 0;
    std::vector<glm::vec2> levels;   ///< of still water beyond each opening
    std::vector<glm::vec2> inflows;  ///< into each source, in metres of its depth a second
    glm::vec2 rain;                  ///< m/s
};

}  // namespace hw
