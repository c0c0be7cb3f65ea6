#pragma once

#include "ui/panels/panel.hpp"

namespace hw {

/// The vessels, the limits of safe water, the route and the warnings.
class ShipsPage {
public:
    void draw(const PanelFrame& frame, Layers& layers);
    /// Whether a click on the scene adds a point to the route.
    bool drawsRoute() const { return drawsRoute_; }

private:
    bool drawsRoute_ = false;
};

}  // namespace hw
