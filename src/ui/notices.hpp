#pragma once

#include <cstdint>
#include <mutex>
#include <string>
#include <vector>

namespace hw {

struct Notice {
    enum class Kind : std::uint8_t { News, Warning, Error };

    Kind kind = Kind::News;
    std::string text;
    double seconds = 0;  ///< for which it has been shown
};

/// Messages for the window. News and warnings go by themselves, and an error stays until it is dismissed.
/// Safe on any thread.
class Notices {
public:
    /// One that is there already is not added again, and news replaces the news before it unless that is unseen.
    void add(Notice::Kind kind, const std::string& text);
    /// The few that are on show, most serious first. The others wait their turn.
    std::vector<Notice> shown() const;
    void advance(double seconds);
    void dismiss(const std::string& text);
    /// Returns whether there were any.
    bool dismissAll();

private:
    mutable std::mutex mutex_;
    std::vector<Notice> notices_;
};

}  // namespace hw
