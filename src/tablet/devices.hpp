#pragma once

#include <atomic>
#include <deque>
#include <mutex>

#include "tablet/feed.hpp"

namespace hw {

/// A browser that has joined.
struct Device {
    using Clock = Allowance::Clock;
    static constexpr double requestsPerSecond = 100;

    Device(Workshop::Owner given, std::string ownToken, std::string address)
        : owner(given), token(std::move(ownToken)), feed(std::move(given)), peer(std::move(address)) {}

    const Workshop::Owner owner;
    const std::string token;
    // Each of these belongs to the one thread that serves its route.
    Feed feed;
    Focal focal;
    glm::ivec2 cameraSides;
    Allowance requests{requestsPerSecond, requestsPerSecond};
    /// Of each route. With few of each allowed at once, no device can fill a queue.
    std::array<std::atomic<int>, 6> waiting{};
    std::atomic<bool> exploring = false;  ///< with a camera of its own

    // Devices keeps these.
    std::string peer;
    Clock::time_point heardAt;
    Clock::time_point askedAt;  ///< for a frame
    FrameRequest asked;
};

struct DeviceStatus {
    enum class Phase : std::uint8_t { Away, Touching, Searching, Tracking, Exploring };

    Workshop::Owner owner;
    std::string peer;
    Phase phase = Phase::Away;
};

/// Who may come in, and who has. Safe on any thread. The workshop must outlive it.
class Devices {
public:
    using Clock = Device::Clock;
    static constexpr std::size_t most = 16;
    static constexpr auto awayAfter = std::chrono::seconds(3);
    /// One that is away for this long gives up its place when another needs it.
    static constexpr auto yieldsAfter = std::chrono::minutes(2);
    static constexpr auto forgottenAfter = std::chrono::minutes(60);

    Devices(Workshop& workshop, std::function<void(const std::string&)> onEvent);

    std::string secret() const;
    /// Also removes every device.
    void changeSecret();
    void remove(Workshop::Person person);

    /// Null if there is no room, or that is no longer the secret.
    std::shared_ptr<Device> join(const std::string& secret, const std::string& name, const std::string& peer,
                                 Clock::time_point now);
    /// Null unless it is the token of a device, which has then been heard from.
    std::shared_ptr<Device> find(const std::string& token, const std::string& peer, Clock::time_point now);
    bool wasRemoved(const std::string& token) const;
    void note(Device& device, const FrameRequest& request, Clock::time_point now);

    /// It forgets those that have long been away.
    std::vector<DeviceStatus> list(Clock::time_point now);
    /// The tags that some device needs, or needed a moment ago.
    TagSet neededTags(std::span<const TagSpot> spots, Clock::time_point now);

private:
    void dropIf(const std::function<bool(const Device&)>& goes, const char* why);

    Workshop& workshop_;
    std::function<void(const std::string&)> onEvent_;
    mutable std::mutex mutex_;
    std::string secret_;
    std::vector<std::shared_ptr<Device>> devices_;
    std::deque<std::string> removed_;  ///< the latest tokens that the operator has ended
    std::array<Clock::time_point, TagSet().size()> neededUntil_{};
};

}  // namespace hw
