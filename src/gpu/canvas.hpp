#pragma once

#include <functional>
#include <memory>
#include <vector>

#include "core/geometry.hpp"
#include "core/picture.hpp"
#include "gpu/adapter.hpp"
#include "gpu/pass_time.hpp"

namespace hw::gpu {

class Device;
class Frame;
class Image;

/// A device and a picture to draw into, with no display. Its users need not include Vulkan.
class Canvas {
public:
    /// Throws, saying what to do, if there is no usable device.
    explicit Canvas(glm::ivec2 size);
    ~Canvas();

    Device& device();
    const Adapter& adapter() const;

    /// The picture is lost if its size changes.
    void resize(glm::ivec2 size);
    /// Has `record` record a frame into the picture, submits it, and returns when the GPU has finished.
    void draw(const std::function<void(Frame&, Image&)>& record, bool timePasses = false);
    /// Of the last frame, if its passes were timed.
    std::vector<PassTime> passTimes() const;
    Picture read();

private:
    struct Parts;
    std::unique_ptr<Parts> parts_;
};

}  // namespace hw::gpu
