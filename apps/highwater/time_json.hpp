#pragma once

#include "core/time.hpp"
#include "flood/flood_source.hpp"
#include "json_output.hpp"

namespace hw {

/// ISO 8601, or a number of seconds if the run has no date.
inline Json timeJson(const FloodInfo& run, double time) {
    return run.epoch ? Json(formatIsoTime(*run.epoch + time)) : Json(time);
}

}  // namespace hw
