#include "input/nmea_feed.hpp"

#include <fmt/core.h>

#include <algorithm>
#include <condition_variable>
#include <utility>

#include "core/error.hpp"
#include "core/text.hpp"
#include "input/tracker_socket.hpp"

namespace hw {
namespace {

constexpr double keptSeconds = 600;
constexpr std::size_t longestLine = 1024, mostHeard = 5000;

double instantNow() {
    return std::chrono::duration<double>(std::chrono::system_clock::now().time_since_epoch()).count();
}

}  // namespace

NmeaFeed::Address NmeaFeed::Address::parse(const std::string& text) {
    const std::string lowered = lowercase(text);
    const std::string rest = text.substr(std::min<std::size_t>(text.size(), 6));
    const std::size_t colon = rest.rfind(':');
    Address address{lowered.starts_with("tcp://"), colon == std::string::npos ? "" : rest.substr(0, colon)};
    std::erase_if(address.host, [](char letter) { return letter == '[' || letter == ']'; });
    const double port = parseNumber(rest.substr(colon + 1)).value_or(0);
    if ((address.isTcp ? address.host.empty() : !lowered.starts_with("udp://")) || port < 1 || port > 65535 ||
        port != std::floor(port))
        throw InputError(inQuotes(text) + " is not a feed. Write it like tcp://receiver:10110 or udp://10110.");
    address.port = static_cast<std::uint16_t>(port);
    if (address.host.empty()) address.host = "0.0.0.0";
    return address;
}

NmeaFeed::NmeaFeed(const Address& address, std::function<void(const std::string&)> onEvent)
    : onEvent_(std::move(onEvent)) {
    if (address.isTcp) {
        thread_ = std::jthread([this, address](const std::stop_token& stop) { connect(address, stop); });
        return;
    }
    try {
        thread_ = std::jthread(
            [this, socket = TrackerSocket::listen(address.host, address.port)](const std::stop_token& stop) {
                try {
                    receive(socket, false, stop);
                } catch (const std::runtime_error& error) {
                    onEvent_(fmt::format("The NMEA feed has ended: {}.", error.what()));
                }
            });
    } catch (const std::system_error& error) {
        throw InputError(fmt::format("--nmea: UDP port {} of {} cannot be opened ({}). Choose another.", address.port,
                                     printable(address.host), error.code().message()));
    }
    onEvent_(fmt::format("Listening for NMEA on UDP port {}.", address.port));
}

void NmeaFeed::connect(const Address& address, const std::stop_token& stop) {
    const std::string name = fmt::format("{}:{}", printable(address.host), address.port);
    std::string lastFault;
    while (!stop.stop_requested()) {
        std::string fault = "It was closed";
        try {
            const TrackerSocket socket = TrackerSocket::connect(address.host, address.port, stop);
            lastFault.clear();
            onEvent_(fmt::format("Reading NMEA from {}.", name));
            receive(socket, true, stop);
        } catch (const std::runtime_error& error) {
            fault = error.what();
        }
        if (!stop.stop_requested() && std::exchange(lastFault, fault).empty())
            onEvent_(fmt::format("No NMEA from {}. {}. It is tried again each second.", name, fault));
        std::unique_lock lock(mutex_);
        std::condition_variable_any().wait_for(lock, stop, std::chrono::seconds(1), [] { return false; });
    }
}

void NmeaFeed::receive(const TrackerSocket& socket, bool isStream, const std::stop_token& stop) {
    std::vector<char> buffer(1 << 16);
    std::string line;
    while (!stop.stop_requested()) {
        const auto bytes = socket.receive(buffer);
        if (isStream && bytes && bytes->empty()) return;
        const std::lock_guard lock(mutex_);
        const double now = instantNow();
        for (const char letter : std::string(bytes.value_or("")) + (isStream ? "" : "\n")) {
            if (letter != '\r' && letter != '\n') {
                if (line.size() < longestLine) line += letter;
            } else if (!line.empty() && log_.vessels.size() < mostHeard) {
                reader_.take(std::exchange(line, {}), now);
            } else {
                line.clear();
            }
        }
        if (now > prunedAt_ + 1 || log_.fixes > 100'000) prune(now);
    }
}

void NmeaFeed::prune(double now) {
    prunedAt_ = now;
    log_.fixes = 0;
    for (auto& each : log_.vessels) {
        std::vector<Fix>& fixes = each.second.fixes;
        cleanTrack(fixes, log_.faults);
        // A trail needs no more than a fix in ten seconds, but for the latest.
        const double latest = fixes.empty() ? 0 : fixes.back().time;
        double kept = now - keptSeconds;
        std::erase_if(fixes, [&](const Fix& fix) {
            const bool keeps = fix.time > kept + (fix.time == latest ? 0 : 10);
            if (keeps) kept = fix.time;
            return !keeps;
        });
    }
    // A name may come minutes before its vessel's position, so the silent are forgotten only to make room.
    if (log_.vessels.size() > mostHeard / 2)
        std::erase_if(log_.vessels, [](const auto& each) { return each.second.fixes.empty(); });
}

Fleet NmeaFeed::fleet(const Transform& fromLonLat, const Box2& area) const {
    std::unique_lock lock(mutex_);
    Logbook log = log_;
    lock.unlock();
    Fleet fleet{.now = instantNow(), .faults = log.faults};
    for (auto& each : log.vessels) {
        std::vector<Fix>& fixes = each.second.fixes;
        cleanTrack(fixes, fleet.faults);
        placeTrack(fixes, fromLonLat);
        if (!fixes.empty() && area.contains(fixes.back().position)) fleet.vessels.push_back(std::move(each.second));
    }
    return fleet;
}

}  // namespace hw
