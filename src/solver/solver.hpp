#pragma once

#include <memory>
#include <string>

#include "solver/basin.hpp"

namespace hw {

/// Cubic metres that have entered a basin. What has left counts as negative.
struct Gains {
    double edges = 0;
    double inflows = 0;
    double rain = 0;

    double sum() const { return edges + inflows + rain; }
};

/// Steps the shallow-water equations. Use it from one thread.
class Solver {
public:
    enum class BackEnd : std::uint8_t { ByDevice, Cpu, Gpu };
    struct Stride {
        double seconds = 0;  ///< exactly those of the forcing, if it got to their end
        int steps = 0;
        double cellUpdates = 0;  ///< of active blocks, one for each step
        Gains gains;
        bool broken = false;  ///< some cell's water is not a number, or is absurdly fast
    };

    virtual ~Solver() = default;

    /// What computes it, for people.
    virtual std::string device() const = 0;
    /// Goes on to the end of the forcing's span, or for that many steps.
    virtual Stride advance(const Forcing& forcing, int mostSteps) = 0;
    virtual BasinWater water() = 0;
};

/// By device, it is the GPU unless that is a software driver or the basin does not fit it. With `yields`, the
/// processor's other work comes first. Throws if the GPU is asked for and cannot be used.
std::unique_ptr<Solver> makeSolver(const Basin& basin, const BasinWater& water, Solver::BackEnd backEnd,
                                   bool yields = false);

}  // namespace hw
