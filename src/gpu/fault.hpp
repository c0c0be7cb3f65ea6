#pragma once

#include <chrono>
#include <deque>
#include <functional>
#include <optional>
#include <stdexcept>
#include <string>

namespace hw::gpu {

/// What may befall a correct program on a real GPU.
enum class Fault : std::uint8_t { DeviceLost, SurfaceLost, NoMemory };

/// No kind of memory that would do has room.
class OutOfMemory : public std::runtime_error {
public:
    using std::runtime_error::runtime_error;
};

/// Nothing for any other error.
std::optional<Fault> faultOf(const std::exception& error);

/// The error's message, but for a fault the cause and what to do, in a user's words.
std::string explain(const std::exception& error);

/// Decides whether a program that runs all day starts again on its GPU, and with how much memory.
class Recovery {
public:
    using Clock = std::chrono::steady_clock;

    /// Whether to make the device and all that is on it anew: the error is a fault, and there have not been too many
    /// of late. If so, it gives what to tell the user, and has halved `gpuBytes` if memory ran out.
    std::optional<std::string> admit(const std::exception& error, std::size_t& gpuBytes,
                                     Clock::time_point now = Clock::now());

    /// Calls `make` until it does not throw, since a driver takes some seconds to reset. Throws its last error.
    static void persist(const std::function<void()>& make);

private:
    std::deque<Clock::time_point> recent_;
};

}  // namespace hw::gpu
