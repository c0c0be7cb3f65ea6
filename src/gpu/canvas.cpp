#include "gpu/canvas.hpp"

#include <cstring>

#include "gpu/frame.hpp"

namespace hw::gpu {

struct Canvas::Parts {
    explicit Parts(glm::ivec2 size)
        : picture(std::make_unique<Image>(device, ImageSpec::picture(size))), frames(device) {}

    Device device;
    std::unique_ptr<Image> picture;
    FrameQueue frames;
};

Canvas::Canvas(glm::ivec2 size) : parts_(std::make_unique<Parts>(size)) {}

Canvas::~Canvas() = default;

Device& Canvas::device() {
    return parts_->device;
}

const Adapter& Canvas::adapter() const {
    return parts_->device.adapter();
}

void Canvas::resize(glm::ivec2 size) {
    if (size != parts_->picture->size())
        parts_->picture = std::make_unique<Image>(parts_->device, ImageSpec::picture(size));
}

void Canvas::draw(const std::function<void(Frame&, Image&)>& record, bool timePasses) {
    record(parts_->frames.begin(timePasses), *parts_->picture);
    parts_->frames.submit();
    parts_->frames.finish();
}

std::vector<PassTime> Canvas::passTimes() const {
    return parts_->frames.passTimes();
}

Picture Canvas::read() {
    std::shared_ptr<Buffer> bytes;
    draw([&](Frame& frame, Image& picture) { bytes = frame.readBack(picture, sizeof(Rgba)); });
    const glm::ivec2 size = parts_->picture->size();
    Picture picture{size.x, size.y, std::vector<Rgba>(bytes->size() / sizeof(Rgba))};
    std::memcpy(static_cast<void*>(picture.pixels.data()), bytes->mapped().data(), bytes->size());
    return picture;
}

}  // namespace hw::gpu
