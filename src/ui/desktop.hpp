#pragma once

#include <string>
#include <vector>

#include "core/geometry.hpp"

namespace hw {

struct Monitor {
    std::string name;
    glm::ivec2 position;
    glm::ivec2 size;
    int refreshHz = 0;
    double scale = 1;  ///< that the desktop asks programs to draw at
};

/// The connection to the display: GLFW runs while this lives. There may be one at a time, on the main thread.
class Desktop {
public:
    /// Throws, saying what to do, if there is no display.
    Desktop();
    ~Desktop();
    Desktop(const Desktop&) = delete;
    Desktop& operator=(const Desktop&) = delete;

    std::vector<Monitor> monitors() const;
};

}  // namespace hw
