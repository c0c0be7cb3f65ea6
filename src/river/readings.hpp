#pragma once

#include "river/channel.hpp"

namespace hw {

/// Numbers that are known at some places down a reach, each at its own times. They are linear in both, and held beyond
/// the ends of either.
class AlongReach {
public:
    using Values = std::vector<float>;

    /// Places must come in order downstream. At each, a time that is given again replaces the earlier one.
    void add(double along, double time, Values values);

    bool empty() const { return places_.empty(); }
    /// For each row. They must not be empty.
    std::vector<Values> at(std::span<const Channel::Row> rows, double time) const;
    /// For each row, no less than its first value ever is; or NaN.
    std::vector<double> highest(std::span<const Channel::Row> rows) const;

private:
    struct History {
        std::vector<double> times;
        std::vector<Values> values;
    };

    std::vector<double> places_;
    std::vector<History> histories_;
};

struct ReachReadings {
    ReachReadings(const RiverReach& reach, const Channel& channel);

    AlongReach levels;
    AlongReach discharges;
    AlongReach velocities;  ///< for each column in turn: downstream, and to the left
};

}  // namespace hw
