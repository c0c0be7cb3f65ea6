#pragma once

#include <chrono>

#include "input/nmea_feed.hpp"
#include "marks/sea_notes.hpp"
#include "ui/job.hpp"

namespace hw {

/// Keeps the live vessels and the warnings up with the state, so that the picture never waits for either.
class ShipDesk {
public:
    /// Throws InputError.
    void listen(const std::string& address, std::function<void(const std::string&)> onEvent);
    bool listens() const { return feed_ != nullptr; }

    /// For each frame. A fault becomes one of the scene's warnings.
    void update(const std::shared_ptr<const Scene>& scene, FrameState state);

    const Shipping& shipping() const { return shipping_; }
    /// May be null.
    const std::shared_ptr<const Paint>& shoals() const { return shoals_; }
    /// The warnings are not yet those of the state.
    bool pending() const { return pending_; }

private:
    using Clock = std::chrono::steady_clock;
    /// What the warnings depend on.
    struct Order {
        Voyage voyage;
        bool vessels = false, warnings = false;
        LengthUnit unit = LengthUnit::Metres;
        double time = 0;
        std::shared_ptr<const Fleet> live;

        bool operator==(const Order&) const = default;
    };

    void takeNotes();

    std::unique_ptr<NmeaFeed> feed_;
    std::shared_ptr<const Scene> scene_;
    Transform fromLonLat_;
    std::shared_ptr<Waters> waters_;  ///< for the job alone
    Shipping shipping_;
    std::shared_ptr<const Paint> shoals_;
    std::optional<Order> ordered_;
    Clock::time_point heardAt_, orderedAt_;
    bool pending_ = false;
    Job<SeaNotes> job_;
};

}  // namespace hw
