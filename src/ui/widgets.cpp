#include "ui/widgets.hpp"

#include <algorithm>
#include <cmath>

namespace hw {
namespace {

constexpr ImGuiWindowFlags cardFlags = ImGuiWindowFlags_NoTitleBar | ImGuiWindowFlags_NoResize |
                                       ImGuiWindowFlags_NoMove | ImGuiWindowFlags_NoSavedSettings;
constexpr Rgba onAccent{10, 22, 34, 255};

void drawIcon(const Pen& pen, Icon icon, glm::dvec2 centre, Rgba colour) {
    const auto at = [&](double x, double y) { return centre + glm::dvec2(x, y); };
    switch (icon) {
        case Icon::Play:
            pen.triangle(at(-4.5, -7.5), at(8, 0), at(-4.5, 7.5), colour);
            break;
        case Icon::Pause:
            for (const double x : {-6.0, 2.0}) pen.fill({at(x, -7), at(x + 4, 7)}, colour, 1);
            break;
        case Icon::StepBack:
        case Icon::StepForward: {
            const double way = icon == Icon::StepForward ? 1 : -1;
            pen.triangle(at(-5 * way, -5.5), at(3.5 * way, 0), at(-5 * way, 5.5), colour);
            pen.fill({at(5 * way - 1, -5), at(5 * way + 1, 5)}, colour);
            break;
        }
        case Icon::Plus:
            pen.fill({at(-1, -5), at(1, 5)}, colour);
            [[fallthrough]];
        case Icon::Minus:
            pen.fill({at(-5, -1), at(5, 1)}, colour);
            break;
        case Icon::Close:
            for (const double way : {-4.5, 4.5}) pen.line(at(-4.5, -way), at(4.5, way), colour, 1.5);
            break;
    }
}

}  // namespace

void Widgets::beginPanel(const char* name, const Box2& box) {
    ImGui::SetNextWindowPos(toImGui(box.min));
    ImGui::SetNextWindowSize(toImGui(box.size()));
    ImGui::PushStyleVar(ImGuiStyleVar_WindowPadding, {0, 0});
    ImGui::Begin(name, nullptr,
                 cardFlags | ImGuiWindowFlags_NoScrollbar | ImGuiWindowFlags_NoScrollWithMouse |
                     ImGuiWindowFlags_NoFocusOnAppearing);
    ImGui::PopStyleVar();
}

void Widgets::beginColumn(const char* name, const Box2& room) {
    ImGui::SetNextWindowPos(toImGui(room.min));
    ImGui::SetNextWindowSizeConstraints(toImGui(room.size() * glm::dvec2(1, 0)), toImGui(glm::max(room.size(), 40.0)));
    ImGui::Begin(name, nullptr, cardFlags | ImGuiWindowFlags_AlwaysAutoResize);
}

void Widgets::beginDialog(const char* name, glm::dvec2 size) {
    ImGui::SetNextWindowBgAlpha(0);
    // ImGui raises the shield when it appears or is clicked, and the column must then go over it again.
    const std::string shield = std::string(name) + " shield";
    ImGui::SetNextWindowPos({0, 0});
    ImGui::SetNextWindowSize(toImGui(size));
    ImGui::Begin(shield.c_str(), nullptr, cardFlags | ImGuiWindowFlags_NoScrollbar);
    const bool raised = ImGui::IsWindowFocused();
    ImGui::End();
    if (raised) ImGui::SetNextWindowFocus();
    beginColumn(name, boxAt(glm::round(glm::dvec2(size.x / 2 - 230, size.y * 0.3)), {460, size.y * 0.6}));
    dimTheRest();
}

void Widgets::beginBackdrop(const char* name) {
    ImGui::SetNextWindowPos({0, 0});
    ImGui::SetNextWindowSize(ImGui::GetIO().DisplaySize);
    ImGui::Begin(name, nullptr,
                 cardFlags | ImGuiWindowFlags_NoScrollbar | ImGuiWindowFlags_NoScrollWithMouse |
                     ImGuiWindowFlags_NoFocusOnAppearing | ImGuiWindowFlags_NoBringToFrontOnFocus |
                     ImGuiWindowFlags_NoBackground);
    ImGui::GetWindowDrawList()->PushClipRectFullScreen();
}

void Widgets::endBackdrop() {
    ImGui::GetWindowDrawList()->PopClipRect();
    ImGui::End();
}

void Widgets::end() {
    cards_.push_back(boxAt(fromImGui(ImGui::GetWindowPos()), fromImGui(ImGui::GetWindowSize())));
    ImGui::End();
}

void Widgets::dimTheRest() const {
    ImDrawList& list = *ImGui::GetWindowDrawList();
    const Box2 card = boxAt(fromImGui(ImGui::GetWindowPos()), fromImGui(ImGui::GetWindowSize()));
    list.PushClipRectFullScreen();
    pen().fill({{0, 0}, fromImGui(ImGui::GetIO().DisplaySize)}, {0, 0, 0, 120});
    pen().fill(card.grown(1), theme::faint, theme::rounding + 1);
    pen().fill(card, theme::solidCard, theme::rounding);
    list.PopClipRect();
}

Widgets::Touch Widgets::area(const std::string& name, const Box2& box) {
    const ImVec2 next = ImGui::GetCursorScreenPos();
    ImGui::SetCursorScreenPos(toImGui(box.min));
    const bool clicked = ImGui::InvisibleButton(name.c_str(), toImGui(glm::max(box.size(), 1.0)));
    ImGui::SetCursorScreenPos(next);
    if (!ImGui::IsWindowAppearing()) controls_[name] = box;
    return {ImGui::IsItemHovered(), ImGui::IsItemActive(), clicked, fromImGui(ImGui::GetMousePos())};
}

Widgets::Touch Widgets::plate(const std::string& name, const Box2& box, bool selected) {
    Touch touch = area(name, box);
    if (selected) pen().fill(box, theme::accent, 6);
    if (touch.hovered) pen().fill(box, theme::faded(theme::faint, touch.held ? 1.8 : 1), 6);
    return touch;
}

bool Widgets::button(const std::string& name, const Box2& box, std::string_view label, bool selected) {
    const Touch touch = plate(name, box, selected);
    pen().text(box.centre(), label, TextStyle::Body, selected ? onAccent : theme::text, {0.5, 0.5});
    return touch.clicked;
}

bool Widgets::button(const std::string& name, const Box2& box, Icon icon, bool selected) {
    const Touch touch = plate(name, box, selected);
    drawIcon(pen(), icon, glm::round(box.centre()), selected ? onAccent : theme::text);
    return touch.clicked;
}

bool Widgets::key(const std::string& label, const Box2& box, bool enabled) {
    pen().fill(box, theme::faded(theme::faint, enabled ? 0.8 : 0.3), 6);
    if (enabled) return button(label, box, label);
    pen().text(box.centre(), label, TextStyle::Body, theme::faded(theme::muted, 0.5), {0.5, 0.5});
    return false;
}

bool Widgets::textField(const std::string& name, const Box2& box, std::span<char> text) {
    const ImVec2 next = ImGui::GetCursorScreenPos();
    ImGui::SetCursorScreenPos(toImGui(box.min));
    ImGui::SetNextItemWidth(static_cast<float>(box.size().x));
    ImGui::PushStyleVar(ImGuiStyleVar_FramePadding,
                        toImGui(glm::dvec2(7, std::floor((box.size().y - ImGui::GetFontSize()) / 2))));
    ImGui::InputText(("##" + name).c_str(), text.data(), text.size(), ImGuiInputTextFlags_AutoSelectAll);
    ImGui::PopStyleVar();
    ImGui::SetCursorScreenPos(next);
    if (!ImGui::IsWindowAppearing()) controls_[name] = box;
    if (!ImGui::IsItemActive()) return false;
    ImGui::GetWindowDrawList()->AddRect(toImGui(box.min), toImGui(box.max), toImGui(theme::accent), 6);
    return true;
}

void Widgets::markUnsaved(const std::string& name, const Box2& box) {
    pen().disc({box.max.x - 6, box.min.y + 6}, 4.5, theme::solidCard);
    pen().disc({box.max.x - 6, box.min.y + 6}, 3.5, theme::warning);
    list(name, box);
}

void Widgets::hint(std::string_view text) const {
    if (!ImGui::IsItemHovered()) return;
    const Box2 box{fromImGui(ImGui::GetItemRectMin()), fromImGui(ImGui::GetItemRectMax())};
    tag({box.centre().x, ImGui::GetWindowPos().y}, text);
}

void Widgets::tag(glm::dvec2 spot, std::string_view text) const {
    const Pen top = topPen();
    const glm::dvec2 size = top.measure(text, TextStyle::Small) + glm::dvec2(18, 12);
    const double left = std::max(4.0, std::min(spot.x - size.x / 2, ImGui::GetIO().DisplaySize.x - size.x - 4));
    const double above = spot.y - size.y - 6;
    const Box2 box =
        boxAt(glm::round(glm::dvec2(left, above >= 0 ? above : spot.y + ImGui::GetWindowHeight() + 6)), size);
    top.fill(box, theme::solidCard, 6);
    top.text(box.centre(), text, TextStyle::Small, theme::text, {0.5, 0.5});
}

void Widgets::progressBar(const Box2& box, double fraction) const {
    const double from = fraction < 0 ? 0.35 * (1 + std::sin(2.5 * ImGui::GetTime())) : 0;
    const double to = fraction < 0 ? from + 0.3 : std::min(fraction, 1.0);
    pen().fill(box, theme::faint, 2);
    pen().fill({{box.min.x + from * box.size().x, box.min.y}, {box.min.x + to * box.size().x, box.max.y}},
               theme::accent, 2);
}

// NOLINTNEXTLINE(readability-convert-member-functions-to-static): it works only within a column.
Box2 Widgets::row(double height) const {
    Box2 box = boxAt(fromImGui(ImGui::GetCursorScreenPos()), {ImGui::GetContentRegionAvail().x, height});
    ImGui::Dummy(toImGui(box.size()));
    return box;
}

bool Widgets::title(std::string_view text) {
    const Box2 box = row(24);
    pen().text({box.min.x, box.centre().y}, pen().shortened(text, TextStyle::Strong, box.size().x - 30),
               TextStyle::Strong, theme::text, {0, 0.5});
    return button("Close", {{box.max.x - 24, box.min.y}, box.max}, Icon::Close);
}

void Widgets::heading(std::string_view text) const {
    const Box2 box = row(22);
    pen().text({box.min.x, box.max.y}, text, TextStyle::Small, theme::muted, {0, 1});
}

void Widgets::paragraph(std::string_view text, TextStyle style, Rgba colour) const {
    const double width = ImGui::GetContentRegionAvail().x;
    pen().text(row(pen().measure(text, style, width).y + 2).min, text, style, colour, {}, width);
}

void Widgets::field(std::string_view name, std::string_view value) const {
    const double width = ImGui::GetContentRegionAvail().x;
    const double nameWidth = 0.42 * width;
    const std::string brief = pen().shortened(value, TextStyle::Small, 4 * width);
    const Box2 box = row(pen().measure(brief, TextStyle::Small, width - nameWidth).y + 2);
    pen().text(box.min, pen().shortened(name, TextStyle::Small, nameWidth - 6), TextStyle::Small, theme::muted);
    pen().text(box.min + glm::dvec2(nameWidth, 0), brief, TextStyle::Small, theme::text, {}, width - nameWidth);
}

void Widgets::slider(const std::string& name, double& value, double least, double most) {
    const Box2 line = row(26);
    const Box2 track{{line.min.x + 84, line.centre().y - 2}, {line.max.x - 8, line.centre().y + 2}};
    const Touch touch = area(name, {{track.min.x - 8, line.min.y}, line.max});
    if (touch.held)
        value = std::lerp(least, most, std::clamp((touch.pointer.x - track.min.x) / track.size().x, 0.0, 1.0));
    pen().text({line.min.x + 1, line.centre().y}, name, TextStyle::Body, theme::text, {0, 0.5});
    pen().fill(track, theme::faint, 2);
    const double share = std::clamp((value - least) / (most - least), 0.0, 1.0);
    pen().disc({track.min.x + share * track.size().x, line.centre().y}, 7, theme::accent);
}

bool Widgets::toggle(const std::string& label, bool on) {
    const Box2 box = row(24);
    const Touch touch = area(label, box);
    const Box2 track = boxAt({box.max.x - 32, box.centre().y - 9}, {32, 18});
    pen().text({box.min.x, box.centre().y}, label, TextStyle::Body, theme::text, {0, 0.5});
    pen().fill(track, on ? theme::accent : theme::faded(theme::faint, touch.hovered ? 2.4 : 1.6), 9);
    pen().disc({on ? track.max.x - 9 : track.min.x + 9, track.centre().y}, 6.5, on ? onAccent : theme::muted);
    return touch.clicked;
}

std::optional<std::size_t> Widgets::choice(const Box2& box, const std::vector<std::string>& labels,
                                           std::optional<std::size_t> chosen) {
    pen().fill(box, theme::faded(theme::faint, 0.6), 6);
    const glm::dvec2 size(box.size().x / static_cast<double>(labels.size()), box.size().y);
    std::optional<std::size_t> pressed;
    for (std::size_t i = 0; i < labels.size(); ++i) {
        const Box2 part = boxAt(box.min + glm::dvec2(size.x * static_cast<double>(i), 0), size);
        if (button(labels[i], part, labels[i], chosen == i)) pressed = i;
    }
    return pressed;
}

bool Widgets::item(const std::string& name, std::string_view label, std::string_view detail, bool selected) {
    const Box2 box = row(detail.empty() ? 28 : 44);
    if (!ImGui::IsItemVisible()) return false;
    const Touch touch = plate(name, box, false);
    if (selected) pen().fill(box, theme::faded(theme::accent, 0.22), 6);
    const double width = box.size().x - 16;
    pen().text(box.min + glm::dvec2(8, 6), pen().shortened(label, TextStyle::Body, width), TextStyle::Body,
               theme::text);
    pen().text(box.min + glm::dvec2(8, 24), pen().shortened(detail, TextStyle::Small, width), TextStyle::Small,
               theme::muted);
    return touch.clicked;
}

void Widgets::flagItem() const {
    pen().disc({ImGui::GetItemRectMax().x - 5, ImGui::GetItemRectMin().y + 14}, 3, theme::warning);
}

}  // namespace hw
