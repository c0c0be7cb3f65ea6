#pragma once

#include <string_view>

#include "vessels/logbook.hpp"

namespace hw {

/// What one AIS message says. Of its 27 types, 1 to 5, 18, 19, 24 and 27 are read.
struct AisMessage {
    /// From its six-bit armour. One that is cut short, or of another type, says nothing.
    explicit AisMessage(std::string_view payload);

    /// Gives the vessel whatever the message has of its name, kind and hull.
    void describe(Vessel& vessel) const;
    bool describes() const { return !name.empty() || type > 0 || hull.length > 0; }

    std::string mmsi;
    std::optional<Fix> fix;         ///< with no time
    int second = 60;                ///< of the minute at which the fix was taken, if it is under 60
    std::optional<double> instant;  ///< a base station's
    std::string name;
    int type = 0;
    Vessel::Hull hull;
};

}  // namespace hw
