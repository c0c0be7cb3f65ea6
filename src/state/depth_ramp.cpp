#include "state/depth_ramp.hpp"

#include "core/units.hpp"

namespace hw {

RampStops rampStops(DepthRamp ramp) {
    if (ramp == DepthRamp::Nhc) {
        constexpr auto foot = static_cast<float>(metresPerFoot);
        // The Center leaves the first foot blank. It is still water, so here it is pale.
        return {{{{0, {200, 222, 235, 255}},
                  {foot, {30, 110, 240, 255}},
                  {3 * foot, {250, 235, 50, 255}},
                  {6 * foot, {250, 155, 20, 255}},
                  {9 * foot, {225, 25, 25, 255}}}},
                true};
    }
    return {{{{0, {208, 244, 232, 255}},
              {0.5F, {112, 208, 212, 255}},
              {1, {48, 156, 208, 255}},
              {2, {40, 92, 180, 255}},
              {4, {30, 36, 104, 255}}}},
            false};
}

}  // namespace hw
