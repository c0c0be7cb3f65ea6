#include "ui/presenter.hpp"

#include <cstring>

#include "gpu/swapchain.hpp"
#include "ui/window.hpp"

// After Vulkan's header, so that it declares its Vulkan functions.
#define GLFW_INCLUDE_NONE
#include <GLFW/glfw3.h>

namespace hw {
namespace {

gpu::DeviceOptions optionsFor(const Window* window) {
    if (window == nullptr) return {};
    std::uint32_t count = 0;
    const char** const extensions = glfwGetRequiredInstanceExtensions(&count);
    if (extensions == nullptr) {
        throw std::runtime_error(std::string("No Vulkan device was found that can draw in a window. ") +
                                 gpu::driverAdvice);
    }
    return {{extensions, extensions + count}, [](VkInstance instance, VkPhysicalDevice device, std::uint32_t family) {
                return glfwGetPhysicalDevicePresentationSupport(instance, device, family) == GLFW_TRUE;
            }};
}

}  // namespace

struct Presenter::Parts {
    explicit Parts(const Window* window) : device(optionsFor(window)), frames(device) {}

    gpu::Device device;
    std::shared_ptr<gpu::Image> picture;
    std::shared_ptr<gpu::Buffer> captured;
    gpu::FrameQueue frames;
    std::optional<gpu::Swapchain> swapchain;
};

Presenter::Presenter(const Window* window) : parts_(std::make_unique<Parts>(window)) {
    if (window == nullptr) return;
    VkSurfaceKHR surface = VK_NULL_HANDLE;
    if (glfwCreateWindowSurface(*device().instance(), window->handle(), nullptr, &surface) != VK_SUCCESS) {
        throw std::runtime_error(std::string("Vulkan cannot draw in this window. ") + gpu::driverAdvice);
    }
    parts_->swapchain.emplace(device(), surface);
}

Presenter::~Presenter() = default;

gpu::Device& Presenter::device() {
    return parts_->device;
}

void Presenter::draw(glm::ivec2 size, const std::function<void(gpu::Frame&, gpu::Image&)>& record) {
    auto& picture = parts_->picture;
    if (!picture || picture->size() != size)
        picture = std::make_shared<gpu::Image>(device(), gpu::ImageSpec::picture(size));
    gpu::Frame& frame = parts_->frames.begin();
    frame.keep(picture);
    record(frame, *picture);
    if (auto& swapchain = parts_->swapchain) {
        swapchain->submitAndPresent(parts_->frames, frame, *picture);
    } else {
        parts_->frames.submit();
    }
}

void Presenter::capture(gpu::Frame& frame) {
    parts_->captured = frame.readBack(*parts_->picture, sizeof(Rgba));
}

std::optional<Picture> Presenter::takeCapture() {
    const auto bytes = std::exchange(parts_->captured, nullptr);
    if (!bytes) return std::nullopt;
    parts_->frames.finish();
    const glm::ivec2 size = parts_->picture->size();
    Picture picture{size.x, size.y, std::vector<Rgba>(bytes->size() / sizeof(Rgba))};
    std::memcpy(static_cast<void*>(picture.pixels.data()), bytes->mapped().data(), bytes->size());
    return picture;
}

}  // namespace hw
