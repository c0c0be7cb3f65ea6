#pragma once

#include <chrono>
#include <memory>
#include <optional>
#include <string>

#include "core/geometry.hpp"

struct GLFWwindow;

namespace hw {

/// A node's window, which takes no input. A Desktop must outlive it.
class WallWindow {
public:
    struct Place {
        std::optional<glm::ivec2> position;  ///< of its top left pixel; if unset, the desktop chooses
        glm::ivec2 size;

        bool operator==(const Place&) const = default;
    };

    /// A bare window has no frame and no cursor, and may span monitors. Throws if the display refuses it.
    WallWindow(const std::string& title, const Place& place, bool bare);
    WallWindow(const WallWindow&) = delete;
    WallWindow& operator=(const WallWindow&) = delete;

    GLFWwindow* handle() const { return handle_.get(); }
    bool bare() const { return bare_; }
    /// What was last asked for.
    const Place& place() const { return asked_; }
    /// It asks nothing of the desktop if the place is the same.
    void change(const std::string& title, const Place& place);

    /// As they are, which is not always as asked.
    glm::ivec2 position() const { return position_; }
    glm::ivec2 pixels() const { return pixels_; }
    bool closing() const;
    /// Call it after events have been handled. Once the desktop has had time to place a bare window, and has put it
    /// elsewhere, this says so once, and asks for the place again until it is granted.
    std::optional<std::string> complaint();

private:
    struct Destroy {
        void operator()(GLFWwindow* window) const;
    };

    void ask();
    void measure();

    std::unique_ptr<GLFWwindow, Destroy> handle_;
    std::string title_;
    Place asked_;
    bool bare_;
    bool misplaced_ = false;
    glm::ivec2 position_;
    glm::ivec2 pixels_;
    std::optional<std::chrono::steady_clock::time_point> checkAt_;
};

/// For every window of this process.
void handleWindowEvents();

}  // namespace hw
