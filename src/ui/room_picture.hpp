#pragma once

#include "core/picture.hpp"
#include "display/layout.hpp"

namespace hw {

/// The room from above and from behind, then each wall laid flat with its screens' names. Each node has a colour.
/// It opens a device of its own, and needs no display.
Picture drawRoom(const Layout& layout);

}  // namespace hw
