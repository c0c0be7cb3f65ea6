#pragma once

#include "tablet/reports.hpp"

namespace hw {

/// What browsers are told of the scene and the room, and what they read at a tap. Use it from one thread.
class Briefs {
public:
    /// Throws InputError.
    Json answer(const JsonValue& request, const Workshop::Stage& stage, const Show& show);

private:
    Json describe(const Workshop::Stage& stage, const Show& show) const;

    std::weak_ptr<const Scene> scene_;
    std::weak_ptr<const Terrain> terrain_;
    std::shared_ptr<const void> places_;
    std::vector<Rampart> ramparts_;
    Box2 bounds_;
    std::uint32_t version_ = 0;
    std::uint32_t groundVersion_ = 0;  ///< changes only when the tiles do
};

}  // namespace hw
