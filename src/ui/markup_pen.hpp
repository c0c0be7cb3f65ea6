#pragma once

#include "display/layout.hpp"
#include "marks/tool.hpp"
#include "tablet/tags.hpp"
#include "ui/pen.hpp"

namespace hw {

/// The lines and labels of marks, as a view sees them.
void drawMarks(const Pen& pen, const Drawing& drawing, const View& view);
/// The same for the state's own.
void drawMarks(const Pen& pen, const Scene& scene, const FrameState& state, const View& view);

/// The QR code of a link, on a card in the middle of a picture of `size` points.
void drawJoinCode(const Pen& pen, const std::string& link, glm::dvec2 size);

/// Those of `shown` that lie on the screen of that name, which has `size` points.
void drawTags(const Pen& pen, std::span<const TagSpot> spots, const TagSet& shown, const std::string& screen,
              glm::dvec2 size);

}  // namespace hw
