#pragma once

#include "state/commands.hpp"
#include "state/surroundings.hpp"

namespace hw {

/// An eased move from one pose to another. It arcs upward on a long way, and over whatever lies between.
class Flight {
public:
    Flight(const Pose& from, const Pose& to, const Surroundings& around);

    /// The pose `seconds` from now; the destination once that is reached.
    Pose ahead(double seconds) const;
    void advance(double seconds) { elapsed_ += seconds; }
    bool arrived() const { return elapsed_ >= duration_; }
    const Pose& destination() const { return to_; }

private:
    Pose from_;
    Pose to_;
    double arcM_ = 0;
    double duration_ = 0;
    double elapsed_ = 0;
};

/// Where a camera in that mode sees a ball about `target` from, clear of buildings and turned from `heading` no more
/// than that needs.
Pose viewOf(glm::dvec3 target, double radiusM, double heading, CameraMode mode, const Surroundings& around);

}  // namespace hw
