#pragma once

#include <functional>
#include <mutex>
#include <thread>

#include "vessels/nmea.hpp"

namespace hw {

class TrackerSocket;

/// Live NMEA 0183: from a TCP server, which is tried again whenever it is lost, or from a UDP port of this machine.
class NmeaFeed {
public:
    struct Address {
        bool isTcp = true;
        std::string host;
        std::uint16_t port = 0;

        /// From "tcp://HOST:PORT" or "udp://[ADDRESS:]PORT". Throws InputError.
        static Address parse(const std::string& text);
    };

    /// `onEvent` hears of connections, on the feed's thread. Throws InputError if a UDP port cannot be had.
    NmeaFeed(const Address& address, std::function<void(const std::string&)> onEvent);

    /// The vessels that have been heard lately within `area`, with their last ten minutes.
    Fleet fleet(const Transform& fromLonLat, const Box2& area) const;

private:
    void connect(const Address& address, const std::stop_token& stop);
    /// Until it is closed or stopped.
    void receive(const TrackerSocket& socket, bool isStream, const std::stop_token& stop);
    void prune(double now);

    std::function<void(const std::string&)> onEvent_;
    mutable std::mutex mutex_;
    Logbook log_;
    NmeaReader reader_{log_};
    double prunedAt_ = 0;
    std::jthread thread_;
};

}  // namespace hw
