#pragma once

#include "ui/room/console_frame.hpp"

namespace hw {

/// The figures of what is selected in the room, or of the head if nothing is.
class EditPanel {
public:
    /// The rows of a column.
    void draw(const ConsoleFrame& frame);

private:
    void drawSize(const ConsoleFrame& frame, const ScreenPlacement& place);
    void drawAdding(const ConsoleFrame& frame);

    bool keepsPixelSize_ = false;
    std::optional<std::string> newHost_;  ///< set while new screens go on a new node
};

}  // namespace hw
