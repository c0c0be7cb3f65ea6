#pragma once

namespace hw {

/// How files from another day are put on the flood's clock.
struct TimeShift {
    double seconds = 0;
    bool toStart = false;  ///< their first time falls on the flood's first
};

}  // namespace hw
