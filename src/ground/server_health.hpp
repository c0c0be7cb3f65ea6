#pragma once

#include <chrono>
#include <mutex>

namespace hw {

/// Keeps workers away from a server that has failed or is too slow, but for one more try each minute.
/// Safe on any thread.
class ServerHealth {
public:
    using Clock = std::chrono::steady_clock;

    bool mayAsk(Clock::time_point now) {
        const std::lock_guard lock(mutex_);
        if (!down_) return true;
        if (now < nextTry_) return false;
        nextTry_ = now + rest;
        return true;
    }

    /// Returns false if the server is now too slow to be asked.
    bool answered(Clock::time_point asked, Clock::time_point now) {
        const std::lock_guard lock(mutex_);
        slowInARow_ = now - asked > slow ? slowInARow_ + 1 : 0;
        down_ = slowInARow_ >= mostSlowInARow;
        nextTry_ = now + rest;
        return !down_;
    }

    void failed(Clock::time_point now) {
        const std::lock_guard lock(mutex_);
        down_ = true;
        nextTry_ = now + rest;
    }

private:
    static constexpr std::chrono::seconds rest{60};
    static constexpr std::chrono::seconds slow{2};
    static constexpr int mostSlowInARow = 3;

    std::mutex mutex_;
    bool down_ = false;
    int slowInARow_ = 0;
    Clock::time_point nextTry_;
};

}  // namespace hw
