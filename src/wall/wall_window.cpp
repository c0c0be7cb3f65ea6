#include "wall/wall_window.hpp"

#define GLFW_INCLUDE_NONE
#include <GLFW/glfw3.h>
#include <fmt/core.h>

#include <stdexcept>
#include <utility>

namespace hw {
namespace {

constexpr std::chrono::seconds timeToSettle{1};
/// A desktop moves windows off a monitor that is unplugged, and does not move them back.
constexpr std::chrono::seconds askAgainEvery{3};

}  // namespace

void WallWindow::Destroy::operator()(GLFWwindow* window) const {
    glfwDestroyWindow(window);
}

WallWindow::WallWindow(const std::string& title, const Place& place, bool bare)
    : title_(title), asked_(place), bare_(bare) {
    glfwDefaultWindowHints();
    glfwWindowHint(GLFW_CLIENT_API, GLFW_NO_API);
    // A fullscreen window covers one monitor only. This one is moved while hidden, so that it never shows elsewhere.
    glfwWindowHint(GLFW_VISIBLE, GLFW_FALSE);
    glfwWindowHint(GLFW_DECORATED, bare ? GLFW_FALSE : GLFW_TRUE);
    glfwWindowHint(GLFW_RESIZABLE, bare ? GLFW_FALSE : GLFW_TRUE);
    // The keyboard stays with the operator's console.
    glfwWindowHint(GLFW_FOCUS_ON_SHOW, GLFW_FALSE);
    glfwWindowHintString(GLFW_X11_CLASS_NAME, "Highwater");
    glfwWindowHintString(GLFW_X11_INSTANCE_NAME, "highwater-node");
    handle_.reset(glfwCreateWindow(place.size.x, place.size.y, title.c_str(), nullptr, nullptr));
    if (!handle_) {
        throw std::runtime_error(fmt::format("The display refused a window of {}x{}. Check its size in the layout.",
                                             place.size.x, place.size.y));
    }
    if (bare) glfwSetInputMode(handle(), GLFW_CURSOR, GLFW_CURSOR_HIDDEN);
    glfwSetWindowUserPointer(handle(), this);
    const auto changed = [](GLFWwindow* window, int, int) {
        static_cast<WallWindow*>(glfwGetWindowUserPointer(window))->measure();
    };
    glfwSetWindowPosCallback(handle(), changed);
    glfwSetFramebufferSizeCallback(handle(), changed);
    ask();
    glfwShowWindow(handle());
    // Some window managers place a new window as they like, but move one when asked.
    ask();
}

void WallWindow::ask() {
    glfwSetWindowSize(handle(), asked_.size.x, asked_.size.y);
    if (asked_.position) glfwSetWindowPos(handle(), asked_.position->x, asked_.position->y);
    measure();
}

void WallWindow::measure() {
    glfwGetWindowPos(handle(), &position_.x, &position_.y);
    glfwGetFramebufferSize(handle(), &pixels_.x, &pixels_.y);
    checkAt_ = std::chrono::steady_clock::now() + timeToSettle;
}

void WallWindow::change(const std::string& title, const Place& place) {
    if (title != title_) glfwSetWindowTitle(handle(), title.c_str());
    title_ = title;
    if (place == asked_) return;
    asked_ = place;
    misplaced_ = false;
    ask();
}

bool WallWindow::closing() const {
    return glfwWindowShouldClose(handle()) == GLFW_TRUE;
}

std::optional<std::string> WallWindow::complaint() {
    if (!bare_ || !checkAt_ || std::chrono::steady_clock::now() < *checkAt_) return std::nullopt;
    measure();
    checkAt_.reset();
    const glm::ivec2 wanted = asked_.position.value_or(position_);
    if (position_ == wanted && pixels_ == asked_.size) {
        misplaced_ = false;
        return std::nullopt;
    }
    const bool told = std::exchange(misplaced_, true);
    if (told) ask();
    checkAt_ = std::chrono::steady_clock::now() + askAgainEvery;
    if (told) return std::nullopt;
    return fmt::format(
        "The layout asks for a window of {}x{} at {},{}, but the desktop gave {}x{} at {},{}, so its picture is out of "
        "place. Check \"size\" and \"position\" against `highwater doctor`, or run the node with no window manager.",
        asked_.size.x, asked_.size.y, wanted.x, wanted.y, pixels_.x, pixels_.y, position_.x, position_.y);
}

void handleWindowEvents() {
    glfwPollEvents();
}

}  // namespace hw
