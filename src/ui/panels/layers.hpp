#pragma once

#include "ui/panels/air_page.hpp"
#include "ui/panels/ships_page.hpp"

namespace hw {

/// What is drawn, and how, on several pages.
class LayersPanel {
public:
    void draw(const PanelFrame& frame);
    /// Whether a click on the scene adds a point to the cross-section's line.
    bool drawsSection() const { return page_ == 3 && drawsSection_; }
    bool drawsRoute() const { return page_ == 5 && ships_.drawsRoute(); }

private:
    std::size_t page_ = 0;
    bool drawsSection_ = false;
    ShipsPage ships_;
    AirPage air_;
};

/// While the run is being read for a layer, a bar whose foot is at `foot`.
void drawSurveyProgress(const PanelFrame& frame, glm::dvec2 foot);

}  // namespace hw
