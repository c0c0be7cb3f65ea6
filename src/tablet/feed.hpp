#pragma once

#include "marks/workshop.hpp"
#include "state/what_if.hpp"
#include "tablet/allowance.hpp"
#include "tablet/pane_painter.hpp"
#include "tablet/requests.hpp"

namespace hw {

/// What the master tells every tablet of its side, beside the workshop's stage.
struct Show {
    Room room;
    bool playing = false;
    bool mayDrive = false;
    bool mayChange = false;
    WhatIfNews whatIf;
};

/// One tablet's stream of answers to /api/frame. Each holds only what the tablet has not got. Use it from one thread.
class Feed {
public:
    static constexpr double pictureBytesPerSecond = 1.1e6;

    explicit Feed(Workshop::Owner owner) : owner_(std::move(owner)) {}

    /// The length of a JSON text in four bytes, the text, and then the JPEGs that it lists. docs/tablet-api.md has
    /// more.
    std::string answer(const FrameRequest& request, const Workshop& workshop, const Show& show, PanePainter& painter);

private:
    /// Whether the last picture will still do.
    bool holds(const PanePainter::Order& order, const TabletSight& sight) const;

    Workshop::Owner owner_;
    Allowance bytes_{pictureBytesPerSecond, pictureBytesPerSecond / 4};
    std::tuple<std::shared_ptr<const void>, std::shared_ptr<const void>, std::shared_ptr<const void>, bool> setUpFor_;
    std::uint32_t setupVersion_ = 0;
    std::uint32_t pictureVersion_ = 0;
    std::optional<PanePainter::Order> painted_;  ///< unset if that picture was not complete
    TabletSight paintedFor_;
};

}  // namespace hw
