#pragma once

#include "display/view.hpp"

namespace hw {

/// What `view` sees in a level mirror at that height, with `pixelAngle` between its pixels. It reaches MIRROR_MARGIN
/// further each way, so that waves at a screen's edge reflect the same as they do on the next screen.
View mirrored(const View& view, double level, double pixelAngle);

}  // namespace hw
