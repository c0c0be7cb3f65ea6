#pragma once

#include <functional>
#include <memory>
#include <optional>

#include "core/geometry.hpp"
#include "core/picture.hpp"

namespace hw {

class Window;
namespace gpu {
class Device;
class Frame;
class Image;
}  // namespace gpu

/// The device, the picture that each frame is drawn into, and its way to the window.
class Presenter {
public:
    /// With no window, frames are drawn and not shown. Throws, saying what to do, if there is no usable device.
    explicit Presenter(const Window* window);
    ~Presenter();

    gpu::Device& device();

    /// Has `record` record a picture of that size, and shows it without waiting for the GPU.
    void draw(glm::ivec2 size, const std::function<void(gpu::Frame&, gpu::Image&)>& record);
    /// Called from `record`, it keeps the picture as it is at that point, for takeCapture().
    void capture(gpu::Frame& frame);
    /// If the last frame was captured, waits for it.
    std::optional<Picture> takeCapture();

private:
    struct Parts;
    std::unique_ptr<Parts> parts_;
};

}  // namespace hw
