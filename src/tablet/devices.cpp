#include "tablet/devices.hpp"

#include <fmt/core.h>

#include <algorithm>

#include "core/text.hpp"
#include "scene/places.hpp"
#include "tablet/certificate.hpp"

namespace hw {

Devices::Devices(Workshop& workshop, std::function<void(const std::string&)> onEvent)
    : workshop_(workshop), onEvent_(std::move(onEvent)), secret_(newToken()) {}

std::string Devices::secret() const {
    const std::lock_guard lock(mutex_);
    return secret_;
}

void Devices::dropIf(const std::function<bool(const Device&)>& goes, const char* why) {
    std::erase_if(devices_, [&](const auto& device) {
        if (!goes(*device)) return false;
        workshop_.dismiss(device->owner.person);
        onEvent_(fmt::format("The tablet {} {}.", inQuotes(device->owner.name), why));
        return true;
    });
}

void Devices::changeSecret() {
    const std::lock_guard lock(mutex_);
    secret_ = newToken();
    dropIf([](const Device&) { return true; }, "must scan the new code");
}

void Devices::remove(Workshop::Person person) {
    constexpr std::size_t remembered = 64;
    const std::lock_guard lock(mutex_);
    dropIf(
        [&](const Device& device) {
            if (device.owner.person == person) removed_.push_back(device.token);
            return device.owner.person == person;
        },
        "was removed");
    if (removed_.size() > remembered) removed_.pop_front();
}

std::shared_ptr<Device> Devices::join(const std::string& secret, const std::string& name, const std::string& peer,
                                      Clock::time_point now) {
    const std::lock_guard lock(mutex_);
    if (!isSameSecret(secret, secret_)) return nullptr;
    if (devices_.size() >= most) {
        const auto quietest = std::ranges::min(devices_, {}, &Device::heardAt);
        if (now - quietest->heardAt < yieldsAfter) return nullptr;
        dropIf([&](const Device& device) { return &device == quietest.get(); }, "has been away, and gave up its place");
    }
    PlaceNames names;
    for (const auto& device : devices_) names.claim(device->owner.name);
    const auto& device =
        devices_.emplace_back(std::make_shared<Device>(workshop_.admit(names.claim(name)), newToken(), peer));
    device->heardAt = now;
    onEvent_(fmt::format("The tablet {} joined from {}.", inQuotes(device->owner.name), peer));
    return device;
}

std::shared_ptr<Device> Devices::find(const std::string& token, const std::string& peer, Clock::time_point now) {
    const std::lock_guard lock(mutex_);
    const auto found =
        std::ranges::find_if(devices_, [&](const auto& device) { return isSameSecret(token, device->token); });
    if (found == devices_.end()) return nullptr;
    (*found)->heardAt = now;
    (*found)->peer = peer;
    return *found;
}

bool Devices::wasRemoved(const std::string& token) const {
    const std::lock_guard lock(mutex_);
    return std::ranges::count(removed_, token) > 0;
}

void Devices::note(Device& device, const FrameRequest& request, Clock::time_point now) {
    const std::lock_guard lock(mutex_);
    device.exploring = false;
    device.asked = request;
    device.askedAt = now;
}

std::vector<DeviceStatus> Devices::list(Clock::time_point now) {
    using Phase = DeviceStatus::Phase;
    const std::lock_guard lock(mutex_);
    dropIf([&](const Device& device) { return now - device.heardAt > forgottenAfter; },
           "has been away for an hour, and is forgotten");
    std::vector<DeviceStatus> all;
    for (const auto& device : devices_) {
        const Phase present = device->exploring       ? Phase::Exploring
                              : !device->asked.camera ? Phase::Touching
                              : device->asked.sight   ? Phase::Tracking
                                                      : Phase::Searching;
        all.push_back({device->owner, device->peer, now - device->heardAt > awayAfter ? Phase::Away : present});
    }
    return all;
}

TagSet Devices::neededTags(std::span<const TagSpot> spots, Clock::time_point now) {
    // Tags just out of sight are there before the tablet turns to them, and none blinks as it wavers.
    constexpr double widening = 1.5;
    constexpr auto lingering = std::chrono::milliseconds(1500);
    const std::lock_guard lock(mutex_);
    TagSet tags;
    for (const TagSpot& spot : spots) {
        if (spot.screen.empty()) continue;  // it is printed
        const auto needs = [&](const auto& device) {
            const FrameRequest& asked = device->asked;
            if (asked.tags == FrameRequest::Tags::None || now - device->askedAt > awayAfter) return false;
            return asked.tags == FrameRequest::Tags::All || !asked.sight || asked.sight->sees(spot.centre(), widening);
        };
        if (std::ranges::any_of(devices_, needs)) neededUntil_.at(spot.id) = now + lingering;
        tags[spot.id] = now < neededUntil_.at(spot.id);
    }
    return tags;
}

}  // namespace hw
