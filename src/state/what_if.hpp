#pragma once

#include <cstdint>
#include <optional>
#include <string>
#include <vector>

#include "core/geometry.hpp"

namespace hw {

/// What a point in the scene is taken for. An area is between two corners, and a breach between two ends.
enum class ChangeKind : std::uint8_t { Barrier, Breach, Pour, Area };

/// What someone asks of the room's what-if.
struct WhatIfAsk {
    enum class Step : std::uint8_t { Point, Finish, Undo, Redo, Show, Hide };

    Step step = Step::Point;
    ChangeKind kind = ChangeKind::Barrier;
    glm::dvec3 position;
    double reachM = 0;  ///< a point this near a barrier's first closes it, and one this near its last ends it
    double floodTime = 0;
    std::uint32_t person = 0;
};

/// A straight piece of a barrier, as it is drawn.
struct Rampart {
    glm::dvec2 from;
    glm::dvec2 to;
    double footM = 0;
    double crestM = 0;

    bool operator==(const Rampart&) const = default;
};

/// What everyone is told of it.
struct WhatIfNews {
    std::string name;
    bool shown = false;
    bool preparing = false;
    double fractionDone = 0;
    std::string line;  ///< how far it has got, and what it does to the buildings; or what has gone wrong
    std::vector<glm::dvec3> sketch;
    std::vector<Rampart> ramparts;
    double rampartWidthM = 0;
};

}  // namespace hw
