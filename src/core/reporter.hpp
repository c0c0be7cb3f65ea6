#pragma once

#include <atomic>
#include <exception>
#include <functional>
#include <mutex>
#include <string>
#include <vector>

namespace hw {

/// Thrown by Reporter::progress() once the work has been cancelled.
struct Cancelled : std::exception {
    const char* what() const noexcept override { return "cancelled"; }
};

/// Carries warnings and progress from slow work to whoever shows them. Safe on any thread.
class Reporter {
public:
    struct Status {
        std::string stage;
        double fraction = -1;  ///< 0 to 1; negative when unknown
    };

    /// `onWarning` is called once for each distinct warning, on the thread that gave it.
    explicit Reporter(std::function<void(const std::string&)> onWarning = {});

    void warn(std::string message);
    void progress(std::string stage, double fraction = -1);
    void cancel() { cancelled_ = true; }

    std::vector<std::string> warnings() const;
    Status status() const;

private:
    std::function<void(const std::string&)> onWarning_;
    mutable std::mutex mutex_;
    std::vector<std::string> warnings_;
    Status status_;
    std::atomic<bool> cancelled_ = false;
};

}  // namespace hw
