#pragma once

#include <cmath>
#include <map>
#include <optional>
#include <vector>

#include "ui/pen.hpp"

namespace hw {

enum class Icon : std::uint8_t { Play, Pause, StepBack, StepForward, Minus, Plus, Close };

/// The panels' controls, for one ImGui frame. Users' text is only ever drawn: it is never an ImGui label or format.
/// Boxes are in points from the window's top left, and each name must be unique in the frame.
class Widgets {
public:
    explicit Widgets(const Fonts& fonts) : fonts_(fonts) {}

    /// A card for controls that are placed by their boxes.
    void beginPanel(const char* name, const Box2& box);
    /// A card that is as tall as its rows, and scrolls if they do not fit in `room`.
    void beginColumn(const char* name, const Box2& room);
    /// A column in the middle of a window of that size, over all else, which it darkens and keeps the pointer from.
    void beginDialog(const char* name, glm::dvec2 size);
    void end();
    /// Fills the window, under every card, and takes the pointer from the scene.
    static void beginBackdrop(const char* name);
    static void endBackdrop();
    /// Darkens all that is outside the present card.
    void dimTheRest() const;
    /// Draws in the present card.
    Pen pen() const { return {*ImGui::GetWindowDrawList(), fonts_}; }
    /// Draws over every card.
    Pen topPen() const { return {*ImGui::GetForegroundDrawList(), fonts_}; }
    /// Draws under every card.
    Pen bottomPen() const { return {*ImGui::GetBackgroundDrawList(), fonts_}; }

    struct Touch {
        bool hovered = false;
        bool held = false;
        bool clicked = false;
        glm::dvec2 pointer;
    };
    Touch area(const std::string& name, const Box2& box);
    bool button(const std::string& name, const Box2& box, std::string_view label, bool selected = false);
    bool button(const std::string& name, const Box2& box, Icon icon, bool selected = false);
    /// A button on a plate of its own, named by its label.
    bool key(const std::string& label, const Box2& box, bool enabled = true);
    /// Edits text that ends with a zero. Returns whether it has the keyboard. See TextFields.
    bool textField(const std::string& name, const Box2& box, std::span<char> text);
    /// Adds something that the caller draws to controls().
    void list(const std::string& name, const Box2& box) { controls_[name] = box; }
    /// Puts a dot in the corner of a control, and lists it under that name.
    void markUnsaved(const std::string& name, const Box2& box);
    /// Explains the last control while the pointer is on it.
    void hint(std::string_view text) const;
    /// A line of text that points at `spot` from above, or from below if there is no room.
    void tag(glm::dvec2 spot, std::string_view text) const;
    /// A negative fraction is unknown, and shown as a moving band.
    void progressBar(const Box2& box, double fraction) const;

    /// Takes the next row of a column.
    Box2 row(double height) const;
    /// A title with a button that closes the column. Returns whether that was pressed.
    bool title(std::string_view text);
    void heading(std::string_view text) const;
    void paragraph(std::string_view text, TextStyle style = TextStyle::Small, Rgba colour = theme::muted) const;
    void field(std::string_view name, std::string_view value) const;
    bool toggle(const std::string& label, bool on);
    /// Changes `value` while it is held.
    void slider(const std::string& name, double& value, double least, double most);
    /// Buttons side by side, named by their labels. Returns the one pressed.
    std::optional<std::size_t> choice(const Box2& box, const std::vector<std::string>& labels,
                                      std::optional<std::size_t> chosen);
    bool item(const std::string& name, std::string_view label, std::string_view detail, bool selected);
    /// Puts a warning's dot at the end of the last item.
    void flagItem() const;

    /// Where each control and card of this frame is.
    const std::map<std::string, Box2>& controls() const { return controls_; }
    const std::vector<Box2>& cards() const { return cards_; }

private:
    Touch plate(const std::string& name, const Box2& box, bool selected);

    const Fonts& fonts_;
    std::map<std::string, Box2> controls_;
    std::vector<Box2> cards_;
};

/// One of `count` equal parts of a row, with gaps between them.
inline Box2 partOf(const Box2& row, int index, int count) {
    constexpr double gap = 6;
    const double pitch = (row.size().x + gap) / count;
    return {{std::round(row.min.x + pitch * index), row.min.y},
            {std::round(row.min.x + pitch * (index + 1) - gap), row.max.y}};
}

}  // namespace hw
