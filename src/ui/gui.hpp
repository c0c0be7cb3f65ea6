#pragma once

#include "input/input_source.hpp"
#include "ui/overlay.hpp"

namespace hw {

/// Dear ImGui's context, fed from input events and drawn with the overlay's fonts and pass. It lays out in points.
class Gui {
public:
    /// `overlay` must outlive it. `clipboardWindow` is GLFW's handle.
    Gui(Overlay& overlay, void* clipboardWindow);
    ~Gui();
    Gui(const Gui&) = delete;
    Gui& operator=(const Gui&) = delete;

    /// Returns whether the pointer is a panel's.
    bool beginFrame(const std::vector<InputEvent>& events, glm::ivec2 size, double seconds);
    /// Ends the frame.
    void draw(gpu::Frame& frame, gpu::Image& target);

private:
    Overlay& overlay_;
    ImGuiContext* context_;
};

}  // namespace hw
