#include "ui/room/room_view.hpp"

#include <utility>

namespace hw {
namespace {

constexpr double clickSlop = 4;
constexpr double headRadius = 12;
constexpr double dragStepM = 0.005;
/// Each is listed in the state log, in every frame.
constexpr std::size_t mostScreensListed = 32;

RoomHover hoverAt(const Layout& layout, const View& view, glm::dvec2 pointer) {
    const auto head = view.pixelOf(layout.head);
    if (head && glm::distance(*head, pointer) < headRadius) return {.head = true};
    return {pickScreen(layout, view.rayThrough(pointer))};
}

void listHandles(const ConsoleFrame& frame, const View& view) {
    const auto list = [&](const std::string& name, glm::dvec3 point) {
        if (const auto spot = view.pixelOf(point); spot && Box2{{0, 0}, frame.size}.contains(*spot))
            frame.widgets.list(name, Box2{*spot, *spot}.grown(2));
    };
    list("Head", frame.layout().head);
    const std::vector<const Layout::Screen*> screens = frame.layout().screens();
    for (std::size_t i = 0; i < std::min(screens.size(), mostScreensListed); ++i)
        list("Screen: " + screens[i]->name, screens[i]->at(0.5, 0.5));
}

}  // namespace

RoomView::Drag RoomView::grab(const ConsoleFrame& frame, const View& view, const RoomHover& hover, int button) {
    const ImGuiIO& io = ImGui::GetIO();
    const glm::dvec2 pointer = fromImGui(io.MousePos);
    Drag drag{.button = button, .start = pointer, .last = pointer, .across = io.KeyShift};
    if (button != ImGuiMouseButton_Left) {
        drag.kind = Drag::Kind::Pan;
    } else if (hover.head) {
        drag.kind = Drag::Kind::Head;
        drag.grabbed = drag.from = frame.layout().head;
        drag.axes = axesFromAngles({0, -90, 0});
    } else if (hover.screen && frame.editor.selection().has(*hover.screen)) {
        const Layout::Screen& screen = *frame.layout().screens().at(*hover.screen);
        const ScreenPlacement place = frame.editor.placement();
        drag.kind = Drag::Kind::Screens;
        drag.from = place.centre;
        drag.grabbed = meetPlane(view.rayThrough(pointer), screen.lowerLeft, screen.normal()).value_or(place.centre);
        drag.axes = place.axes;
    }
    return drag;
}

void RoomView::follow(const ConsoleFrame& frame, const View& view, Drag& drag) {
    if (!ImGui::IsMousePosValid()) return;
    const glm::dvec2 pointer = fromImGui(ImGui::GetMousePos());
    if (pointer == drag.last || (!drag.moved && glm::distance(pointer, drag.start) < clickSlop)) return;
    const glm::dvec2 way = pointer - std::exchange(drag.last, pointer);
    if (!std::exchange(drag.moved, true)) frame.edit(&LayoutEditor::beginGesture);
    if (drag.kind == Drag::Kind::Orbit) return camera_.orbit(way);
    if (drag.kind == Drag::Kind::Pan) return camera_.pan(way, view);

    // To move along a line, the pointer is followed on the plane through it that faces the eye best.
    const glm::dvec3 line = drag.axes[2];
    const glm::dvec3 toEye = glm::normalize(view.eye - drag.grabbed);
    const glm::dvec3 normal = drag.across ? toEye - line * glm::dot(toEye, line) : line;
    const auto first = meetPlane(view.rayThrough(drag.start), drag.grabbed, normal);
    const auto now = meetPlane(view.rayThrough(pointer), drag.grabbed, normal);
    if (!first || !now) return;
    const glm::dvec3 steps = glm::round((*now - *first) * drag.axes / dragStepM);
    const glm::dvec3 allowed = drag.across ? glm::dvec3(0, 0, 1) : glm::dvec3(1, 1, 0);
    frame.edit([to = drag.from + drag.axes * (steps * allowed * dragStepM), kind = drag.kind](LayoutEditor& editor) {
        if (kind == Drag::Kind::Head) editor.moveHead(to);
        if (kind == Drag::Kind::Screens && !editor.selection().screens.empty()) editor.moveTo(to);
    });
}

void RoomView::draw(const ConsoleFrame& frame, const Box2& clear, double seconds) {
    Widgets& widgets = frame.widgets;
    Widgets::beginBackdrop("room");
    widgets.list("Room preview", clear);
    const View view = camera_.view(frame.size, clear);
    const bool pointed = ImGui::IsWindowHovered(ImGuiHoveredFlags_AllowWhenBlockedByActiveItem) && !drag_;
    const RoomHover hover = pointed ? hoverAt(frame.layout(), view, fromImGui(ImGui::GetMousePos())) : RoomHover();
    if (drag_) follow(frame, view, *drag_);
    if (drag_ && !ImGui::IsMouseDown(drag_->button)) {
        if (!drag_->moved && drag_->button == ImGuiMouseButton_Left) {
            frame.edit([picked = hoverAt(frame.layout(), view, drag_->start).screen](LayoutEditor& editor) {
                picked ? editor.select(*picked, editor.selection().scope) : editor.deselect();
            });
        }
        frame.edit(&LayoutEditor::endGesture);
        drag_.reset();
    } else if (pointed) {
        camera_.zoom(ImGui::GetIO().MouseWheel);
        for (const int button : {ImGuiMouseButton_Left, ImGuiMouseButton_Right, ImGuiMouseButton_Middle}) {
            if (ImGui::IsMouseClicked(button)) drag_ = grab(frame, view, hover, button);
        }
    }

    const View moved = camera_.view(frame.size, clear);
    pictures_.plan(frame.layout(), frame.editor.revision(), frame.room, seconds);
    drawRoomPreview(frame, moved, pictures_, hover);
    listHandles(frame, moved);
    Widgets::endBackdrop();
}

}  // namespace hw
