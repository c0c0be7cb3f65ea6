#include "ui/overlay.hpp"

#include <imgui_internal.h>

namespace hw {

Overlay::Overlay(gpu::Device& device)
    : shared_(std::make_unique<ImDrawListSharedData>()), list_(shared_.get()), pass_(device) {
    shared_->InitialFlags =
        ImDrawListFlags_AntiAliasedLines | ImDrawListFlags_AntiAliasedFill | ImDrawListFlags_AllowVtxOffset;
    shared_->SetCircleTessellationMaxError(0.05F);
}

Overlay::~Overlay() = default;

Pen Overlay::begin(glm::ivec2 size) {
    shared_->TexUvWhitePixel = fonts_.atlas().TexUvWhitePixel;
    list_._ResetForNewFrame();
    list_.PushTextureID(fonts_.atlas().TexID);
    list_.PushClipRect({0, 0}, toImGui(glm::dvec2(size) / double{fonts_.pixelsPerPoint()}));
    return {list_, fonts_};
}

void Overlay::draw(gpu::Frame& frame, gpu::Image& target) {
    pass_.draw(frame, std::array{&list_}, fonts_.pixelsPerPoint(), target);
}

}  // namespace hw
