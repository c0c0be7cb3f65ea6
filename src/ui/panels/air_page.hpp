#pragma once

#include "ui/job.hpp"
#include "ui/panels/panel.hpp"

namespace hw {

/// The species, the editor of its transfer function, the slice and the clipping box.
class AirPage {
public:
    void draw(const PanelFrame& frame, Layers& layers);

private:
    void drawSpecies(const PanelFrame& frame, AirLook& look);
    void drawCurve(Widgets& widgets, std::vector<Transfer::Stop>& stops);

    std::weak_ptr<const Air> air_;
    Box3 whole_;
    std::optional<std::size_t> held_;  ///< the stop that is being dragged
    bool listsSpecies_ = false;
    std::string fault_;
    std::unique_ptr<Job<AirSurvey>> survey_ = std::make_unique<Job<AirSurvey>>();
};

}  // namespace hw
