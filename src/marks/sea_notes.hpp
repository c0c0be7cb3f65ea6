#pragma once

#include "marks/tool.hpp"
#include "pilotage/waters.hpp"

namespace hw {

/// Whether the state has anything to warn of: vessels, a draught or a route.
bool wantsSeaNotes(const Scene& scene, const FrameState& state);
/// The user's draught and beam, or else the selected vessel's.
SafeWater limitsInForce(const Scene& scene, const FrameState& state);

/// Routes depart at the state's time. Throws InputError.
SeaNotes noteSea(Waters& waters, const FrameState& state, const std::function<bool()>& keepGoing = {});

/// Tints the water that is too shallow for the draught in force. Null if there is none, or no warning is shown.
std::shared_ptr<const Paint> paintShoals(const Scene& scene, const FrameState& state);

/// The selected vessel's speed, and the water about it. Nothing if none is selected.
std::optional<Card> describeSelected(const Moment& moment);

}  // namespace hw
