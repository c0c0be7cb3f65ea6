#pragma once

#include "ui/panels/panel.hpp"

namespace hw {

/// A text field for coordinates, places and buildings, over the list of the scene's places.
class SearchPanel {
public:
    /// Empties the field and gives it the keyboard.
    void open();
    /// Draws its rows. Returns false once Enter or Escape has ended it.
    bool draw(const PanelFrame& frame, Analyst& analyst, Notices& notices);

    bool typing() const { return typing_; }
    /// ImGui takes a frame or two to move the keyboard to the field.
    bool awaitsKeyboard() const { return focusFrames_ > 0; }

private:
    bool drawResults(const PanelFrame& frame, const SearchResult& result, bool current, Notices& notices);

    std::array<char, 200> text_{};
    std::size_t chosen_ = 0;
    int focusFrames_ = 0;
    bool typing_ = false;
    bool entered_ = false;  ///< Enter was pressed, perhaps before the results had come
};

}  // namespace hw
